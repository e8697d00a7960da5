import type { Found } from "../found.ts";

/** Numbers the people behind the nights. Nights with one `person`, or with one recording, get one number. */
export class People {
  readonly #byName = new Map<string, number>();
  readonly #byChecksum = new Map<string, number>();
  #count = 0;

  hasRecording(sha256: string): boolean {
    return this.#byChecksum.has(sha256);
  }

  numberOf({ person }: Found, sha256: string): number {
    const named = person ? this.#byName.get(person) : undefined;
    const number = this.#byChecksum.get(sha256) ?? named ?? this.#count++;
    this.#byChecksum.set(sha256, number);
    if (person) this.#byName.set(person, named ?? number);
    return number;
  }
}
