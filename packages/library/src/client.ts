// What `import ... from "sleepgate/client"` gives, and the small package of the same.
import { guardNumbers } from "@sleepgate/analysis/process-settings";

export * from "@sleepgate/client";

guardNumbers();
