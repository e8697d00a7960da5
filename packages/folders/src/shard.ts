import { InputError } from "@sleepgate/edf-core";

/** One of several runs that divide a list of nights among them. */
export interface Shard {
  /** From 1. */
  number: number;
  count: number;
}

/** Reads "2/8". */
export function parseShard(text: string): Shard {
  const [number, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count) return { number, count };
  const remedy = "Give I/N, with I from 1 to N: 2/8 is the second of eight.";
  throw new InputError("bad-shard", `${JSON.stringify(text)} is not a shard. ${remedy}`);
}

/** Every Nth item, so that nights of one site or length are spread over all shards. */
export function shareOf<Item>(items: Item[], shard: Shard | undefined): Item[] {
  return shard ? items.filter((_, index) => index % shard.count === shard.number - 1) : items;
}
