import { expect, test } from "vitest";
import { validate } from "./validate.ts";

test.each([3, 4, 7, 40])(
  "of %i people, each night is tested once a trial, by a fit without its person",
  async (people) => {
    const nights = Array.from({ length: 2 * people + 1 }, (_, id) => ({ id, person: id % people }));
    const trials = await validate(
      nights,
      {
        // Whatever a fit takes over from a larger one counts as seen.
        learn: (own, larger: number[] = []) => [...larger, ...own.map(({ person }) => person)],
        test: (seen, { id, person }) => ({ id, isSeen: seen.includes(person) }),
      },
      async () => {},
    );
    expect(trials.length).toBeGreaterThan(1);
    for (const [index, { outcomes, nights: size }] of trials.entries()) {
      expect(outcomes.toSorted((a, b) => a.id - b.id)).toEqual(nights.map(({ id }) => ({ id, isSeen: false })));
      expect(size).toBeLessThan(trials[index - 1]?.nights ?? nights.length);
    }
  },
);
