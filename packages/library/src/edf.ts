// What `import ... from "sleepgate/edf"` gives, and the small package of the same.
import { guardNumbers } from "@sleepgate/analysis/process-settings";

export * from "@sleepgate/edf-core";

guardNumbers();
