/** One at a time, a network share would take minutes over a cohort. All at once, the system would run out of handles. */
const FILES_AT_ONCE = 16;

/** `map` for work that reads files. */
export async function mapSomeAtOnce<Item, Mapped>(
  items: Item[],
  map: (item: Item) => Promise<Mapped>,
): Promise<Mapped[]> {
  const mapped: Mapped[] = [];
  const queue = items.entries();
  async function work(): Promise<void> {
    for (const [at, item] of queue) mapped[at] = await map(item);
  }
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  return mapped;
}
