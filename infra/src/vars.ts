import { InputError } from "@sleepgate/edf-core";
import { Settings } from "../../apps/edge/src/settings.ts";
import { GENERATED, SUPPLIED } from "./secrets.ts";

/** A mistyped name would be ignored in silence, and a bad value would take the deployed Worker down. */
export function checkVars(vars: Record<string, string>): void {
  for (const [name, value] of Object.entries(vars)) {
    if ([...GENERATED, ...SUPPLIED].includes(name)) {
      throw new InputError("bad-var", `${name} is a secret, and --var would store it in the open.`);
    }
    const setting = Object.entries(Settings.shape).find(([known]) => known === name)?.[1];
    if (!setting || name === "PUBLIC_URL")
      throw new InputError("bad-var", `The Worker has no setting ${name}. See docs/security.md.`);
    if (!setting.safeParse(value).success) {
      throw new InputError("bad-var", `${name} cannot be ${JSON.stringify(value)}. See docs/security.md.`);
    }
  }
  // The bucket would refuse it, and only after the Worker had been deployed.
  const odd = Settings.shape.CORS_ORIGINS.parse(vars.CORS_ORIGINS).find((entry) => !/^(\*$|[a-z-]+:\/\/)/.test(entry));
  if (odd) throw new InputError("bad-var", `CORS_ORIGINS has "${odd}". Write an origin as https://lab.example.org.`);
}
