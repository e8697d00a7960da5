// One of a run's jobs. It analyses the nights that it is sent, and writes nothing, so it can be killed at any moment.
import { openModel } from "@sleepgate/analysis";
import { analyseNight, Sidecars, type TaskListener } from "@sleepgate/folders";
import { faultOf, type Kit, type Order, type Report } from "./job-messages.ts";
import { type Equipment, processNight } from "./process.ts";

// An orderly exit would wait for ONNX Runtime.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));

function report(message: Report): void {
  process.send?.(message, () => {});
}

async function unpack({ model, threads, ...rest }: Kit): Promise<Equipment> {
  if (!model) return { ...rest, model };
  const opened = await openModel(model.folder, { device: model.provider, threads });
  if (opened.id !== model.id) throw new Error(`The model in ${model.folder} was replaced meanwhile. Run this again.`);
  return { ...rest, model: { ...opened, warnings: model.warnings } };
}

const listener: TaskListener = {
  onProgress: (progress) => report({ progress }),
  onWarning: (warning) => report({ warning }),
};
const sidecars = new Sidecars();
let equipment: Promise<Equipment>;

process.on("message", ({ kit, task }: Order) => {
  if (kit) equipment = unpack(kit);
  equipment
    .then((ready) => analyseNight(task, listener, { process: (night) => processNight(night, ready), sidecars }))
    .then(
      (analysed) => report({ analysed }),
      (error) => report({ fault: faultOf(error) }),
    );
});
