import type { Workings } from "@sleepgate/psg";
import type { Channel, Measures, Modality, Staging } from "@sleepgate/schemas";

/** What the model made of a night. */
export interface ModelledNight {
  channels: Channel[];
  staging: Staging;
  /** For each modality that the night has: [tokens, width]. */
  embeddings: Partial<Record<Modality, { shape: number[]; data: Float32Array }>>;
  /** For each epoch that was staged, its tokens' rows in the embeddings. */
  tokensByEpoch: Map<number, number[]>;
}

/** All of an analysis that a scorer learns from, and later reads. */
export interface ObservedNight {
  /** Null when the model gave nothing. */
  modelled: ModelledNight | null;
  measures: Measures;
  /** Not there when only the model was asked for. */
  workings?: Workings;
}
