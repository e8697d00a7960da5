type Numbers = ArrayLike<number>;

export function sum(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export const mean = (values: Numbers): number => sum(values) / values.length;

export function standardDeviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** In ascending order, without the NaNs that mark missing values. */
export function sorted(values: Numbers): Float32Array {
  const all = new Float32Array(values).sort();
  let end = all.length;
  while (end > 0 && Number.isNaN(all[end - 1])) end--;
  return all.subarray(0, end);
}

/** Of values in ascending order. NaN when there are none. */
export function quantile(ascending: Numbers, share: number): number {
  return ascending[Math.round(share * (ascending.length - 1))] ?? Number.NaN;
}

/** The value that sorting would put at a place, by Hoare's selection. It shuffles the values. */
function select(values: Float32Array, place: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[place];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < place) low = left;
    if (left > place) high = right;
  }
  return values[place];
}

/** The same of values in any order, without the NaNs. It takes a fraction of the time of sorting them. */
export function quantileAmong(values: Numbers, share: number): number {
  const known = new Float32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) known[count++] = values[i];
  return count > 0 ? select(known.subarray(0, count), Math.round(share * (count - 1))) : Number.NaN;
}

export const median = (values: Numbers): number => quantileAmong(values, 0.5);

const nearby: number[] = [];

/** The median of the few values within `reach` of a position. It runs once a heartbeat, and so allocates nothing. */
export function medianAround(values: Numbers, at: number, reach: number): number {
  let count = 0;
  for (let i = Math.max(0, at - reach); i <= at + reach && i < values.length; i++) {
    let place = count++;
    for (; place > 0 && nearby[place - 1] > values[i]; place--) nearby[place] = nearby[place - 1];
    nearby[place] = values[i];
  }
  return nearby[count >> 1];
}

/**
 * The median within `reach` of every position of a long trace of levels. Unknown levels, and those beyond the ends,
 * count as 0 in their neighbours' medians, and stay unknown themselves.
 */
export function runningMedian(levels: Float32Array, reach: number): Float32Array {
  const medians = new Float32Array(levels.length);
  const ascending = new Float32Array(2 * reach + 1);
  const levelAt = (i: number): number => (i >= 0 && i < levels.length && levels[i] > 0 ? levels[i] : 0);
  for (let i = -reach; i < levels.length; i++) {
    const leaving = levelAt(i - reach - 1);
    const entering = levelAt(i + reach);
    let place = 0;
    while (ascending[place] !== leaving) place++;
    for (; place > 0 && ascending[place - 1] > entering; place--) ascending[place] = ascending[place - 1];
    for (; place < 2 * reach && ascending[place + 1] < entering; place++) ascending[place] = ascending[place + 1];
    ascending[place] = entering;
    if (i >= 0) medians[i] = Number.isNaN(levels[i]) ? Number.NaN : ascending[reach];
  }
  return medians;
}

/** The first of every so many values. */
export function everyNth(values: Float32Array, step: number): Float32Array {
  return new Float32Array(Math.ceil(values.length / step)).map((_, i) => values[i * step]);
}

export interface Limits {
  least: number;
  most: number;
}

export const isWithin = (value: number, { least, most }: Limits): boolean => value >= least && value <= most;

export function round(value: number, decimals = 2): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}

export function roundOrNull(value: number, decimals = 2): number | null {
  return Number.isFinite(value) ? round(value, decimals) : null;
}

/** Each stretch of indices below `length` that pass the test, as its first and the one after its last. */
export function runsWhere(length: number, test: (index: number) => boolean): [start: number, end: number][] {
  const runs: [number, number][] = [];
  let start = -1;
  for (let i = 0; i <= length; i++) {
    if (i < length && test(i)) {
      if (start < 0) start = i;
    } else if (start >= 0) {
      runs.push([start, i]);
      start = -1;
    }
  }
  return runs;
}

export function recordOf<Key extends string, Value>(
  keys: readonly Key[],
  of: (key: Key, index: number) => Value,
): Record<Key, Value> {
  return Object.fromEntries(keys.map((key, i) => [key, of(key, i)])) as Record<Key, Value>;
}

/** The item with the highest score, and the first of equals. */
export function best<Item>(items: Item[], score: (item: Item) => number): Item | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}
