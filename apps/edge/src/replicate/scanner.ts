export type Chunks = AsyncIterable<Uint8Array>;

function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function find(bytes: Uint8Array, pattern: Uint8Array): number {
  for (let at = bytes.indexOf(pattern[0]); at >= 0; at = bytes.indexOf(pattern[0], at + 1)) {
    if (pattern.every((byte, i) => bytes[at + i] === byte)) return at;
  }
  return -1;
}

/** Reads a stream by length or by delimiter, holding little more than one chunk of it. */
export class Scanner {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #held: Uint8Array;

  constructor(chunks: Chunks, start: Uint8Array = new Uint8Array()) {
    this.#chunks = chunks[Symbol.asyncIterator]();
    this.#held = start;
  }

  async #pull(): Promise<boolean> {
    const { done, value } = await this.#chunks.next();
    if (!done) this.#held = concat(this.#held, value);
    return !done;
  }

  #take(length: number): Uint8Array {
    const taken = this.#held.subarray(0, length);
    this.#held = this.#held.subarray(taken.length);
    return taken;
  }

  /** The next bytes, left in place. Fewer only at the stream's end. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.#held.length < length && (await this.#pull()));
    return this.#held.subarray(0, length);
  }

  /** Fewer only at the stream's end. */
  async read(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    let filled = 0;
    for await (const piece of this.next(length)) {
      bytes.set(piece, filled);
      filled += piece.length;
    }
    return bytes.subarray(0, filled);
  }

  /** As `read`, in pieces as they arrive. */
  async *next(length: number): AsyncGenerator<Uint8Array> {
    for (let left = length; left > 0 && (this.#held.length > 0 || (await this.#pull())); ) {
      const piece = this.#take(left);
      left -= piece.length;
      yield piece;
    }
  }

  async *rest(): AsyncGenerator<Uint8Array> {
    do yield this.#take(this.#held.length);
    while (await this.#pull());
  }

  /** Yields what comes before the delimiter, and passes over it. Returns whether there was one. */
  async *until(delimiter: Uint8Array): AsyncGenerator<Uint8Array, boolean> {
    do {
      const at = find(this.#held, delimiter);
      // The tail could be the delimiter's beginning.
      yield this.#take(at >= 0 ? at : Math.max(0, this.#held.length - delimiter.length));
      if (at < 0) continue;
      this.#take(delimiter.length);
      return true;
    } while (await this.#pull());
    return false;
  }
}
