import { createHash } from "node:crypto";
import { analyze, openModel } from "@sleepgate/analysis";
import { encodeEdf, openEdf, synthesizeStudy } from "@sleepgate/edf-core";
import type { Result } from "@sleepgate/schemas";

/** The identity is kept so that the bytes, and so their hash, are the same on both ways. */
export const OPTIONS = { age: 50, sex: "female", keepIdentity: true } as const;

/** Far more than are ever open at once. It is prime, so that each account goes through all of them. */
const DIFFERENT_SIGNALS = 53;
const PATIENT_OFFSET = 8;

/** The soak's recordings. Each has its own hash, so a result that is filed under the wrong study cannot pass. */
export class Nights {
  readonly #seed: number;
  readonly #signals: Promise<Uint8Array<ArrayBuffer>>[] = [];

  constructor(seed: number) {
    this.#seed = seed;
  }

  async recording(number: number): Promise<Uint8Array<ArrayBuffer>> {
    const kind = number % DIFFERENT_SIGNALS;
    this.#signals[kind] ??= encodeEdf(synthesizeStudy({ minutes: 5, seed: this.#seed * 1000 + kind }));
    const bytes = (await this.#signals[kind]).slice();
    bytes.set(Buffer.from(`night-${number} X X X`.padEnd(80)), PATIENT_OFFSET);
    return bytes;
  }

  /** What analysing the first `count` recordings here gives, as JSON carries it and without the timings. */
  async expectedResults(count: number, modelFolder: string): Promise<Result[]> {
    const model = await openModel(modelFolder, { device: "cpu", threads: 1 });
    const results: Result[] = [];
    for (let number = 0; number < count; number++) {
      const bytes = await this.recording(number);
      if (number < DIFFERENT_SIGNALS) {
        const { result } = await analyze(await openEdf(bytes), { ...OPTIONS, model });
        results.push(JSON.parse(JSON.stringify({ ...result, timings: {} })));
      } else {
        const alike = results[number % DIFFERENT_SIGNALS];
        const sha256 = createHash("sha256").update(bytes).digest("hex");
        results.push({ ...alike, recording: { ...alike.recording, sha256 } });
      }
    }
    await model.close();
    return results;
  }
}
