import { InputError } from "@sleepgate/edf-core";
import { isJsonObject, JSON_ADVICE, parseJsonObject, TIME_UNITS } from "@sleepgate/tables";
import * as z from "zod";

const Name = z.string().trim().min(1);
const Code = z.union([z.string(), z.number(), z.boolean()]);
const Codes = z.union([Code, z.array(Code)]);
/** One value that a cell may hold, or several. */
export type Codes = z.infer<typeof Codes>;

/** A column's name will do where nothing more is said of it. */
function columnWith<Shape extends z.ZodRawShape>(shape: Shape) {
  const full = z.strictObject({ column: Name, ...shape });
  return z.union([full, Name.transform((column) => full.parse({ column }))]);
}

// In an outcome or for a code, null marks what `heads plan` could not tell. It must be filled in before the plan is used.
const Time = columnWith({
  unit: z.enum(TIME_UNITS).nullish(),
  otherwise: Name.optional().describe("The column that has the time where this one is blank"),
  since: Name.nullish().describe("Where the time is an age or a calendar year, the column that has the night's"),
});
const Event = columnWith({
  is: Codes.nullish(),
  competing: Codes.optional().describe("Of an event that rules this one out, such as death"),
  censored: Codes.optional().describe("By default, every other value"),
});
export type EventPlan = z.infer<typeof Event>;

const AnyOutcome = z.strictObject({
  name: Name,
  missing: Codes.optional().describe("Beside the plan's own. With it, no other value is suspected"),
  found: z.looseObject({}).optional().describe("What `heads plan` counted. It is only for the reader"),
});
const TimedOutcome = AnyOutcome.extend({ time: Time, event: Event });
export type TimedOutcome = z.infer<typeof TimedOutcome>;

const DatedOutcome = AnyOutcome.extend({
  start: Name,
  on: Name.optional().describe("The event's date, blank where there was none"),
  lastSeen: Name.nullable(),
  event: Event.optional().describe("Whether there was one. Without `on`, it came on the date `lastSeen`"),
  competing: Name.optional().describe("The date of an event that rules this one out"),
  dateOrder: z.enum(["dmy", "mdy"]).optional(),
}).refine(({ on, event }) => on ?? event, 'It needs "on" or "event"');
export type DatedOutcome = z.infer<typeof DatedOutcome>;

const LoneOutcome = AnyOutcome.extend({
  column: Name.optional(),
  kind: z.enum(["binary", "continuous"]).optional(),
  is: Codes.optional(),
});
export type LoneOutcome = z.infer<typeof LoneOutcome>;

/** How one outcome is read from the table. */
export type OutcomePlan = TimedOutcome | DatedOutcome | LoneOutcome;

function outcomeSchemaFor(outcome: object): typeof TimedOutcome | typeof DatedOutcome | typeof LoneOutcome {
  if (["start", "on", "lastSeen"].some((key) => key in outcome)) return DatedOutcome;
  return "time" in outcome || "event" in outcome ? TimedOutcome : LoneOutcome;
}

/** Its keys say which form is meant, so that a fault is reported against that one. */
const Outcome = z
  .custom<z.input<ReturnType<typeof outcomeSchemaFor>>>(isJsonObject, "Expected an object with a name")
  .transform((outcome, context): OutcomePlan => {
    const { data, error } = outcomeSchemaFor(outcome).safeParse(outcome);
    for (const issue of error?.issues ?? []) context.addIssue({ ...issue });
    return data ?? z.NEVER;
  });

const Covariate = z.union([columnWith({ categories: z.boolean().optional() }), z.strictObject({ measure: Name })]);
export type CovariatePlan = z.infer<typeof Covariate>;

/** Strict, since a misspelt key would otherwise change the figures without a word. Null says that there is no column. */
const Plan = z.strictObject({
  version: z.literal(1, "This version of Sleepgate reads only 1").default(1),
  id: Name.optional(),
  visit: Name.nullish(),
  person: Name.nullish(),
  age: Name.nullish(),
  sex: columnWith({ male: Codes.nullish(), female: Codes.nullish() }).nullish(),
  missing: Codes.optional().describe("What stands for a missing value, in any column but those that name somebody"),
  covariates: z.array(Covariate).optional(),
  site: Name.nullish(),
  outcomes: z.array(Outcome).optional(),
});
export type Plan = z.infer<typeof Plan>;

/**
 * How to read a table of outcomes, as a plan file holds it. What it leaves out is found as it is with no plan.
 *
 * @example
 * const plan: StudyPlan = { version: 1, missing: [999], covariates: ["bmi"], site: "centre" };
 */
export type StudyPlan = z.input<typeof Plan>;

export const NO_PLAN: Plan = { version: 1 };

/** Where a value may take several forms, the fault that counts is that of the form whose type it has. */
function likeliestIssue([issue]: z.core.$ZodIssue[]): { path: PropertyKey[]; message: string } {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return issue;
  const hasRightType = ([miss]: z.core.$ZodIssue[]): boolean => miss.code !== "invalid_type" || miss.path.length > 0;
  const { path, message } = likeliestIssue(issue.errors.find(hasRightType) ?? issue.errors[0]);
  return { path: [...issue.path, ...path], message };
}

/** The plan in a file's bytes or in an object, checked. */
export function parsePlan(source: Uint8Array | StudyPlan): Plan {
  const json = source instanceof Uint8Array ? parseJsonObject(source) : source;
  if (!json) throw new InputError("bad-plan", `The plan is not a JSON object. Write it ${JSON_ADVICE}.`);
  const { data, error } = Plan.safeParse(json);
  if (data) return data;
  const { path, message } = likeliestIssue(error.issues);
  const subject = path.length > 0 ? `The plan's ${z.core.toDotPath(path)}` : "The plan";
  throw new InputError("bad-plan", `${subject} cannot be used. ${message}. See docs/plans.md for its format.`);
}
