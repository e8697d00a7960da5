import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { ageOn, type Edf, type Timeline } from "@sleepgate/edf-core";
import { checkDuration, parseRoles } from "@sleepgate/psg";
import { AnalysisOptions, LIMITS, type RoleMap, type Rules, type Sex } from "@sleepgate/schemas";
import { type ChannelPlan, type Overrides, planChannels } from "../local/inspect.ts";
import { messageOf } from "../text.ts";
import { bytesOf, DraftScoring } from "./draft-scoring.ts";
import { startUpload } from "./uploads.ts";

interface Roles {
  map?: RoleMap;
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
  /** Null leaves them to the age. */
  readonly rules = signal<Rules | null>(null);
  readonly overrides = signal<Overrides>(new Map());
  readonly scoring: DraftScoring;
  readonly plan: ReadonlySignal<ChannelPlan> = computed(() =>
    planChannels(this.edf, this.overrides.value, this.#roles.value.map),
  );
  /** What must be mended before it can be sent. */
  readonly obstacle: ReadonlySignal<string | null> = computed(() => this.#findObstacle());
  /** Why the last try to send it came to nothing. */
  readonly refusal = signal<string | null>(null);
  readonly isWaiting = signal(false);
  readonly #fault = signal<string | null>(null);
  readonly #roles = signal<Roles>({});
  #rolesFile: File | null = null;
  readonly #abandoned = new AbortController();

  constructor(file: File, edf: Edf) {
    this.file = file;
    this.name = file.name;
    this.edf = edf;
    this.scoring = new DraftScoring(edf);
    this.headerAge = ageOn(edf.header.start.date, edf.header.patient);
    this.age = signal(String(this.headerAge ?? ""));
    this.sex = signal(edf.header.patient.sex);
    void this.#readTimeline();
  }

  /** Takes the channels' roles from a file, or with null goes back to the rules. */
  async useRoles(file: File | null): Promise<void> {
    this.#rolesFile = file;
    let roles: Roles = {};
    try {
      const map = file ? parseRoles(await bytesOf(file)) : undefined;
      // A label that the recording lacks is refused here, and not while the page is drawn.
      planChannels(this.edf, this.overrides.value, map);
      roles = { map };
    } catch (error) {
      roles = { problem: `${file?.name}: ${messageOf(error)}` };
    }
    if (this.#rolesFile === file) this.#roles.value = roles;
  }

  get canSubmit(): boolean {
    return !this.obstacle.value && !this.isWaiting.value && this.scoring.outcome.value !== null;
  }

  /** The new study's id, or null when there is none. */
  async submit(): Promise<string | null> {
    const options = {
      age: this.#ageYears(),
      sex: this.sex.value ?? undefined,
      rules: this.rules.value ?? undefined,
      channels: this.plan.value.map,
      roles: this.#roles.value.map,
      scoring: this.scoring.outcome.value?.scoring,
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
    return this.#fault.value ?? this.#roles.value.problem ?? this.scoring.outcome.value?.problem ?? null;
  }

  async #readTimeline(): Promise<void> {
    try {
      this.timeline.value = await this.edf.timeline();
      checkDuration(this.timeline.value.duration);
    } catch (error) {
      this.#fault.value = messageOf(error);
    }
  }
}
