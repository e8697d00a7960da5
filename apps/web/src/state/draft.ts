import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { ageOn, type Edf, type Timeline, type Warning } from "@sleepgate/edf-core";
import { rolesFromChannels } from "@sleepgate/nights";
import { checkDuration, parseRoles } from "@sleepgate/psg";
import { AnalysisOptions, LIMITS, type RoleMap, type Rules, type Sex } from "@sleepgate/schemas";
import { type ChannelPlan, type Overrides, planChannels } from "../local/inspect.ts";
import { bytesOf } from "../local/nights.ts";
import type { OpenRecording } from "../local/recording.ts";
import { messageOf } from "../text.ts";
import { DraftScoring } from "./draft-scoring.ts";
import { startUpload } from "./uploads.ts";

interface Roles {
  map?: RoleMap;
  warnings?: Warning[];
  problem?: string;
}

/** A recording that has been looked at, and not yet sent. */
export class Draft {
  /** Several if they are joined into one night. */
  readonly recordings: OpenRecording["recordings"];
  readonly files: File[];
  /** The user joined or parted its files by hand, so that no later file regroups them. */
  readonly isPinned: boolean;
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
  #rolesTurn = 0;
  readonly #abandoned = new AbortController();

  constructor(recording: OpenRecording, id: string, isPinned = false) {
    const { recordings, edf } = recording;
    this.recordings = recordings;
    this.files = recordings.flat();
    this.name = recordings.length > 1 ? id : this.files[0].name;
    this.isPinned = isPinned;
    this.edf = edf;
    this.scoring = new DraftScoring(recording);
    this.headerAge = ageOn(edf.header.start.date, edf.header.patient);
    this.age = signal(String(this.headerAge ?? ""));
    this.sex = signal(edf.header.patient.sex);
    void this.#readTimeline();
  }

  /** Takes the channels' roles from a roles file and a BIDS `channels.tsv`. With neither, it goes back to the rules. */
  async useRoles(rolesFile?: File, channelsFile?: File): Promise<void> {
    const turn = ++this.#rolesTurn;
    let roles: Roles = {};
    let reading = rolesFile;
    try {
      roles = { map: rolesFile && parseRoles(await bytesOf(rolesFile)) };
      // A label that the recording lacks is refused here, and not while the page is drawn.
      planChannels(this.edf, this.overrides.value, roles.map);
      reading = channelsFile;
      if (channelsFile) {
        const fromBids = await rolesFromChannels(await bytesOf(channelsFile), this.edf.header.signals, roles.map);
        roles = { map: fromBids.roles, warnings: fromBids.warnings };
      }
    } catch (error) {
      roles = { problem: `${reading?.name}: ${messageOf(error)}` };
    }
    if (turn === this.#rolesTurn) this.#roles.value = roles;
  }

  get rolesWarnings(): Warning[] {
    return this.#roles.value.warnings ?? [];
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
        { name: this.name, files: this.files, source: this.edf.source, options },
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
