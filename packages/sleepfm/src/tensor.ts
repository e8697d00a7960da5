import { release } from "./runtime/buffers.ts";

/** Numbers in row-major order. */
export interface Tensor {
  shape: number[];
  data: Float32Array;
}

export function elementCount(shape: readonly number[]): number {
  return shape.reduce((count, size) => count * size, 1);
}

export function concatenate(parts: Float32Array[]): Float32Array {
  const joined = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Along the first axis, without copying. */
export function rowsOf({ shape: [, ...rest], data }: Tensor, start: number, end: number): Tensor {
  const width = elementCount(rest);
  const rows = data.subarray(start * width, end * width);
  return { shape: [rows.length / width, ...rest], data: rows };
}

/** For handing to a thread, which takes the memory with it. */
export function copyOf({ shape, data }: Tensor): Tensor {
  return { shape, data: data.slice() };
}

/** Takes the pieces over: they must not be used again. */
export function joinRows(tensors: Tensor[]): Tensor {
  if (tensors.length === 1) return tensors[0];
  const rows = tensors.reduce((sum, { shape }) => sum + shape[0], 0);
  const joined = concatenate(tensors.map(({ data }) => data));
  release(tensors);
  return { shape: [rows, ...tensors[0].shape.slice(1)], data: joined };
}

/** Several of [rows, width] become one [rows, several, width]. */
export function stack(tensors: Tensor[]): Tensor {
  const [rows, width] = tensors[0].shape;
  const stacked = new Float32Array(rows * tensors.length * width);
  for (const [member, { data }] of tensors.entries()) {
    for (let row = 0; row < rows; row++) {
      stacked.set(data.subarray(row * width, (row + 1) * width), (row * tensors.length + member) * width);
    }
  }
  return { shape: [rows, tensors.length, width], data: stacked };
}

export function transpose({ shape: [rows, columns], data }: Tensor): Tensor {
  return { shape: [columns, rows], data: data.map((_, i) => data[(i % rows) * columns + Math.floor(i / rows)]) };
}

/** `[start, end]` pairs of at most `size` that cover `count`. */
export function batches(count: number, size: number): [start: number, end: number][] {
  return Array.from({ length: Math.ceil(count / size) }, (_, i) => [i * size, Math.min(count, (i + 1) * size)]);
}
