import type { Context } from "hono";
import type { Role } from "../access/caller.ts";
import type { Attempt } from "../db/leases.ts";
import { findStudy } from "../db/studies.ts";
import type { StudyRow } from "../db/study-row.ts";
import { notFound, Refusal } from "../http/problem.ts";
import type { App } from "../http/route.ts";

export const OWNERS: Role[] = ["partner", "token", "publicToken"];

/** The study that the path names. Another's study looks exactly like none. */
export async function ownedStudy(c: Context<App>): Promise<StudyRow> {
  const id = c.req.param("id") ?? "";
  const { account, studyId = id } = c.var.caller;
  const study = studyId === id ? await findStudy(c.env.DB, id) : null;
  if (study?.account !== account) throw notFound("study");
  return study;
}

/** The attempt whose result and artifacts are the study's. */
export function winningAttempt({ id, status, attempt_id }: StudyRow): Attempt {
  if (status === "succeeded" && attempt_id) return { studyId: id, attemptId: attempt_id };
  throw new Refusal(409, "no-result", `The study has no result: its status is "${status}".`);
}
