/** Random numbers that are the same for the same seed. They are not fit for secrets. */
export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** Mean 0 and variance 1, close to normal. */
  noise(): number;
}

/** The same numbers on every platform: only integer arithmetic goes into them. */
export function seededRandom(seed: number): Random {
  let state = seed | 0;
  function next(): number {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }
  return {
    uniform: () => next() / 2 ** 32,
    noise() {
      const bits = next();
      return ((bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24) - 510) / 147.8;
    },
  };
}
