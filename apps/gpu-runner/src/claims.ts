import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { describeFault, HttpError } from "@sleepgate/download";
import { InputError } from "@sleepgate/edf-core";
import { unlessAborted } from "./abort.ts";
import { Attempt, type Context, RELEASE_MS } from "./attempt.ts";

/** One being delivered, one analysed, one fetched, and room for a slow download. This bounds the disk space used. */
const MOST_HELD = 4;
/** A runner with work in hand asks less often, so that a new job goes to an idle one. */
const BUSY_POLL_FACTOR = 4;

/** Claims jobs into `held` until the runner drains. Throws when going on would only spoil jobs. */
export async function claimJobs(context: Context, held: Set<Attempt>, pollSeconds: number): Promise<void> {
  const { edge, analyst, disk, monitor, log, draining, halted } = context;
  let token = randomUUID();
  let isUnanswered = false;
  let lastFault = "";

  const setFault = (fault: string): void => {
    if (fault !== lastFault) log(fault ? "warn" : "info", fault ? "edge-unreachable" : "edge-reachable", { fault });
    monitor.edgeUp.set(fault ? 0 : 1);
    lastFault = fault;
  };

  const claim = async (signal: AbortSignal): Promise<Attempt | null> => {
    try {
      const job = await edge.claim(token, signal);
      isUnanswered = false;
      setFault("");
      const attempt = job && new Attempt(context, job, token);
      if (attempt) {
        held.add(attempt);
        void attempt.done.then(() => held.delete(attempt));
      }
      // A claim that went unanswered keeps its token, and so gets the job it may have won.
      token = randomUUID();
      return attempt;
    } catch (error) {
      if (error instanceof HttpError && [401, 403].includes(error.status)) {
        throw new InputError("bad-key", "The service refused the key. Give --key its runner key, not an API key.");
      }
      isUnanswered = true;
      if (!halted.aborted) setFault(describeFault(error));
      return null;
    }
  };

  const pause = async (): Promise<void> => {
    const over = new AbortController();
    const ms = pollSeconds * 1000 * (held.size > 0 ? BUSY_POLL_FACTOR : 1);
    const nap = sleep(ms, null, { signal: AbortSignal.any([draining, over.signal]) }).catch(() => {});
    await Promise.race([nap, ...[...held].map(({ done }) => done)]);
    over.abort();
  };

  while (!draining.aborted) {
    // A model that never finishes loading must not keep the runner from stopping.
    await unlessAborted(analyst.warm(), draining).catch((error) => {
      if (!draining.aborted) throw error;
    });
    // A claim requeues every lease that has run out, so after an outage this runner's own are renewed first.
    const isCutOff = [...held].some(({ isConfirmed }) => !isConfirmed);
    if (isCutOff) setFault(lastFault || "a heartbeat went unanswered");
    const hasRoom = held.size < MOST_HELD && !(await disk.isFull());
    const attempt = hasRoom && !isCutOff && !draining.aborted ? await claim(halted) : null;
    await (attempt?.madeWay ?? pause());
  }
  // Otherwise a job that the last claim won would wait for its lease to run out. This one is handed back at once.
  if (isUnanswered) await claim(AbortSignal.timeout(RELEASE_MS));
}
