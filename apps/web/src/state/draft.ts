import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { ageOn, type Edf, type Timeline } from "@sleepgate/edf-core";
import { alignScoring, checkDuration, readScoring, type ScoringOptions } from "@sleepgate/psg";
import { AnalysisOptions, LIMITS, type Scoring, type Sex, type Warning } from "@sleepgate/schemas";
import { type ChannelPlan, type Overrides, planChannels } from "../local/inspect.ts";
import { messageOf } from "../text.ts";
import { startUpload } from "./uploads.ts";

/** A scoring file as it applies to one recording. While it is being read, it has neither `scoring` nor `problem`. */
export interface Attachment {
  file: File;
  options: ScoringOptions;
  scoring?: Scoring;
  warnings?: Warning[];
  problem?: string;
}

/** A recording that has been looked at, and not yet sent. */
export class Draft {
  readonly file: File;
  readonly name: string;
  readonly edf: Edf;
  readonly headerAge: number | null;
  readonly timeline = signal<Timeline | null>(null);
  readonly age: Signal<string>;
  readonly sex: Signal<Sex | null>;
  readonly overrides = signal<Overrides>(new Map());
  readonly attachment = signal<Attachment | null>(null);
  readonly plan: ReadonlySignal<ChannelPlan> = computed(() => planChannels(this.edf, this.overrides.value));
  /** What must be mended before it can be sent. */
  readonly obstacle: ReadonlySignal<string | null> = computed(() => this.#findObstacle());
  /** Why the last try to send it came to nothing. */
  readonly refusal = signal<string | null>(null);
  readonly isWaiting = signal(false);
  readonly #fault = signal<string | null>(null);
  readonly #abandoned = new AbortController();

  constructor(file: File, edf: Edf) {
    this.file = file;
    this.name = file.name;
    this.edf = edf;
    this.headerAge = ageOn(edf.header.start.date, edf.header.patient);
    this.age = signal(String(this.headerAge ?? ""));
    this.sex = signal(edf.header.patient.sex);
    void this.#readTimeline();
  }

  async attach(file: File | null, options: ScoringOptions = {}): Promise<void> {
    const pending = file && { file, options };
    this.attachment.value = pending;
    if (!pending) return;
    const outcome = await this.#readScoring(pending).catch((error: unknown) => ({ problem: messageOf(error) }));
    if (this.attachment.value === pending) this.attachment.value = { ...pending, ...outcome };
  }

  get canSubmit(): boolean {
    const attachment = this.attachment.value;
    return !this.obstacle.value && !this.isWaiting.value && (!attachment || attachment.scoring !== undefined);
  }

  /** The new study's id, or null when there is none. */
  async submit(): Promise<string | null> {
    const options = {
      age: this.#ageYears(),
      sex: this.sex.value ?? undefined,
      channels: this.plan.value.map,
      scoring: this.attachment.value?.scoring,
    };
    this.isWaiting.value = true;
    this.refusal.value = null;
    try {
      return await startUpload(
        { name: this.name, file: this.file, source: this.edf.source, options },
        this.#abandoned.signal,
      );
    } catch (error) {
      this.refusal.value = messageOf(error);
      this.isWaiting.value = false;
      return null;
    }
  }

  /** Withdraws a submission that is still waiting its turn. */
  abandon(): void {
    this.#abandoned.abort();
  }

  #ageYears(): number | undefined {
    const text = this.age.value.trim().replace(",", ".");
    return text === "" ? undefined : Number(text);
  }

  #findObstacle(): string | null {
    const used = this.plan.value.channels.filter(({ modality }) => modality).length;
    if (used > LIMITS.modelChannels)
      return `${used} channels would go into the model, and the limit is ${LIMITS.modelChannels}. Set some to “Not used”.`;
    if (!AnalysisOptions.shape.age.safeParse(this.#ageYears()).success) return "Give the age in years, from 0 to 120.";
    return this.#fault.value ?? this.attachment.value?.problem ?? null;
  }

  async #readTimeline(): Promise<void> {
    try {
      this.timeline.value = await this.edf.timeline();
      checkDuration(this.timeline.value.duration);
    } catch (error) {
      this.#fault.value = messageOf(error);
    }
  }

  async #readScoring({ file, options }: Attachment): Promise<Pick<Attachment, "scoring" | "warnings">> {
    const read = await readScoring(new Uint8Array(await file.arrayBuffer()), options);
    return alignScoring(read, (await this.edf.timeline()).start);
  }
}
