// Prints how many of six objects hold a number that was written to another. It should print 0.
// Arguments: `guarded` calls guardNumbers first, and `thread` makes the objects in a worker thread.
import { isMainThread, Worker } from "node:worker_threads";
import { guardNumbers } from "./process-settings.ts";

/** A hot loop, then an object whose only use lies on a path that the compiler has not yet seen taken. */
function afterLoop(turns: number, rateHz: number | null): { rateHz: number } | null {
  let _bits = 0;
  for (let i = 0; i < turns; i++) _bits ^= i;
  const made = { rateHz: 0.5 };
  if (rateHz === null) return null;
  made.rateHz = rateHz;
  return made;
}

function countWrong(): number {
  for (let i = 0; i < 12; i++) afterLoop(3, null);
  const rates = [1.5, 2.5, 3.5, 4.5, 5.5, 6.5];
  const objects = rates.map((rateHz) => afterLoop(100_000, rateHz));
  return objects.filter((made, i) => made?.rateHz !== rates[i]).length;
}

if (process.argv.includes("guarded")) guardNumbers();
if (isMainThread && process.argv.includes("thread")) new Worker(import.meta.filename, { execArgv: [] });
else process.stdout.write(`${countWrong()}\n`);
