// What `import ... from "sleepgate/formats"` gives.
import { guardNumbers } from "@sleepgate/analysis/process-settings";

export { type OpenedRecording, type OpenOptions, openAnyFormat, type RecordingFile } from "@sleepgate/formats";

guardNumbers();
