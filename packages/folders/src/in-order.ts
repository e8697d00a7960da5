import pLimit from "p-limit";

/** How many items each further worker may get ahead of a slow one. Their values wait in memory meanwhile. */
const LEAD_ITEMS = 8;

/**
 * Works on several items at once, and gives their values in the items' order. With one worker, an item is begun only
 * when its value is asked for. If the loop is left early, `stop` must end the work under way, which is then waited for.
 */
export async function* inOrder<Item, Value>(
  items: Item[],
  work: (item: Item) => Promise<Value>,
  { workers, stop }: { workers: number; stop(): void },
): AsyncGenerator<Value, void> {
  const limit = pLimit(workers);
  const begun: Promise<Value>[] = [];
  try {
    for (const item of items) {
      const value = limit(work, item);
      // A failure is thrown in its turn.
      value.catch(() => {});
      begun.push(value);
      if (begun.length > LEAD_ITEMS * (workers - 1)) yield* begun.splice(0, 1);
    }
    while (begun.length > 0) yield* begun.splice(0, 1);
  } finally {
    if (begun.length > 0) stop();
    await Promise.allSettled(begun);
  }
}
