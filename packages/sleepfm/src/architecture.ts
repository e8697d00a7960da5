import * as z from "zod";

const Size = z.int().min(1).max(100_000);
const Transformer = z.object({
  embed_dim: Size,
  num_heads: Size,
  num_layers: z.int().min(1).max(64),
  pooling_head: Size,
});
const splitsEvenly = (config: z.infer<typeof Transformer>): boolean =>
  [config.num_heads, config.pooling_head, 4].every((parts) => config.embed_dim % parts === 0);
const UNEVEN = { path: ["embed_dim"], message: "must be a multiple of 4, num_heads and pooling_head" };

export const TOKEN_SECONDS = 5;
export const CONVOLUTIONS = 6;
export const KERNEL = 5;
export const STRIDE = 2;
export const PADDING = 2;

/** The parts of each checkpoint's `config.json` that shape the model. */
export const EncoderConfig = Transformer.extend({
  patch_size: Size.multipleOf(2 ** CONVOLUTIONS),
  sampling_freq: Size,
  sampling_duration: z.int().min(1).max(60).describe("A chunk's length in minutes"),
})
  .refine(splitsEvenly, UNEVEN)
  .refine((config) => config.patch_size === TOKEN_SECONDS * config.sampling_freq, {
    path: ["patch_size"],
    message: `must be ${TOKEN_SECONDS} s at sampling_freq`,
  });
export type EncoderConfig = z.infer<typeof EncoderConfig>;

export const HeadConfig = Transformer.extend({ num_classes: Size, max_seq_length: Size }).refine(splitsEvenly, UNEVEN);
export type HeadConfig = z.infer<typeof HeadConfig>;

export const Architecture = z.object({ encoder: EncoderConfig, staging: HeadConfig, diagnosis: HeadConfig });
export type Architecture = z.infer<typeof Architecture>;
export type Part = keyof Architecture;
export const PARTS = ["encoder", "staging", "diagnosis"] as const;

export function chunkTokens({ sampling_duration }: EncoderConfig): number {
  return (60 * sampling_duration) / TOKEN_SECONDS;
}
