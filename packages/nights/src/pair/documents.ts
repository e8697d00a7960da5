// What the documents of a study hold. Each is read once, and no further than is needed.
import { InputError } from "@sleepgate/edf-core";
import { beginsAsScoring, type NamedFile, type ScoringOptions, type Survey, surveyScoring } from "@sleepgate/scoring";
import { NEITHER } from "../identify.ts";
import { headOf, type StudyFile } from "../night.ts";

export interface ReadingOptions {
  /** How the scorings are to be read. A lab's own labels decide whether a file is one. */
  scoring?: ScoringOptions;
  /** The BIDS sidecars that explain a table. */
  sidecarsOf?(path: string): Promise<NamedFile[]>;
}

/** A longer file is a scoring only if it begins as one. This spares reading signals that were exported as text. */
const SHORT_BYTES = 2 ** 18;
const ZIP_OR_EDF = /^(PK|0 {7}|.BIOSEMI)/;

export class Documents {
  readonly #files: Map<string, StudyFile>;
  readonly #options: ReadingOptions;
  readonly #surveys = new Map<string, Promise<Survey>>();

  constructor(files: StudyFile[], options: ReadingOptions) {
    this.#files = new Map(files.map((file) => [file.path, file]));
    this.#options = options;
  }

  /** Whether its first lines show a file to be a scoring. One that they do not may still be. */
  async beginsAsScoring(path: string): Promise<boolean> {
    try {
      const { bytes } = await this.#head(path, SHORT_BYTES);
      return await beginsAsScoring({ name: path, bytes }, await this.#sidecarsOf(path), this.#options.scoring ?? {});
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  survey(path: string): Promise<Survey> {
    const survey = this.#surveys.get(path) ?? this.#survey(path);
    this.#surveys.set(path, survey);
    return survey;
  }

  /** Why a file that no night has taken is of no use. `ifScoring` is the reason if there is nothing wrong with it. */
  async whyUnused(path: string, ifScoring: string): Promise<string> {
    if (!this.#surveys.has(path) && (await this.beginsAsScoring(path))) return ifScoring;
    const survey = await this.survey(path);
    if (survey.verdict === "scoring") return ifScoring;
    if (survey.verdict === "faulty")
      return `It cannot be read as a scoring. ${survey.error.message.replace(`${path}: `, "")}`;
    if (survey.verdict === "other") return NEITHER;
    const labels = " Its labels were not understood: `sleepgate scoring` lists them, and --labels says what they mean.";
    return `It holds no stages or events.${survey.hasUnknownLabels ? labels : ""}`;
  }

  async #survey(path: string): Promise<Survey> {
    try {
      const sidecars = await this.#sidecarsOf(path);
      const surveyOf = (bytes: Uint8Array): Promise<Survey> =>
        surveyScoring({ name: path, bytes }, sidecars, this.#options.scoring ?? {});
      const { bytes, size } = await this.#head(path, SHORT_BYTES);
      if (size <= SHORT_BYTES) return await surveyOf(bytes);
      const isText = !ZIP_OR_EDF.test(String.fromCharCode(...bytes.subarray(0, 8)));
      if (isText && (await surveyOf(bytes)).verdict === "other") return { verdict: "other" };
      return await surveyOf((await this.#head(path, size)).bytes);
    } catch (error) {
      if (error instanceof InputError) return { verdict: "faulty", error };
      throw error;
    }
  }

  async #head(path: string, length: number): Promise<{ bytes: Uint8Array; size: number }> {
    const source = await this.#files.get(path)?.open();
    if (!source) throw new RangeError("The file is not among the documents");
    return { bytes: await headOf(source, length), size: source.size };
  }

  async #sidecarsOf(path: string): Promise<NamedFile[]> {
    return (await this.#options.sidecarsOf?.(path)) ?? [];
  }
}
