/** Something wrong with what the user supplied, as opposed to a bug. The message names the cause and the remedy. */
export class InputError extends Error {
  override name = "InputError";
  /** Stable and kebab-case, for programs to match on. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }

  /** Each of Sleepgate's packages is bundled with its own copy of this class, and `instanceof` must hold across them. */
  static override [Symbol.hasInstance](value: unknown): value is InputError {
    return value instanceof Error && value.name === "InputError";
  }
}

/** Something that was repaired or left out. */
export interface Warning {
  code: string;
  message: string;
}
