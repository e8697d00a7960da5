import type { Modality, ModalityEmbeddings } from "@sleepgate/schemas";

type Tokens = { shape: number[]; data: Float32Array };

/** As many digits as a 32-bit float has. */
export const shorten = (value: number): number => Number(value.toPrecision(8));

function meanOfRows({ shape: [rows, width], data }: Tokens): number[] {
  const totals = new Float64Array(width);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < width; column++) totals[column] += data[row * width + column];
  }
  return Array.from(totals, (total) => shorten(total / rows));
}

/** From each modality's [5 s tokens, width]. */
export function meanEmbeddings(embeddings: Partial<Record<Modality, Tokens>>): ModalityEmbeddings {
  return Object.fromEntries(Object.entries(embeddings).map(([modality, tokens]) => [modality, meanOfRows(tokens)]));
}
