/** A column of numbers: a plain array or a typed one. */
export type Numbers = ArrayLike<number>;

/** Throws unless the column has so many finite numbers. A missing one would otherwise give a plausible wrong figure. */
export function checkColumn(name: string, values: Numbers, length = values.length): void {
  if (values.length !== length) {
    throw new RangeError(
      `${name} has ${values.length} value${values.length === 1 ? "" : "s"}, where ${length} are needed.`,
    );
  }
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(values[i]))
      throw new RangeError(`${name} has ${values[i]} at index ${i}. Leave that row out.`);
  }
}

/** As `checkColumn`, for a column of 1 and 0. R's own data sets often have 2 and 1. */
export function checkLabels(name: string, values: Numbers, length = values.length): void {
  checkColumn(name, values, length);
  for (let i = 0; i < length; i++) {
    if (values[i] !== 0 && values[i] !== 1) {
      throw new RangeError(`${name} has ${values[i]} at index ${i}. Write 1 for an event and 0 for none.`);
    }
  }
}
