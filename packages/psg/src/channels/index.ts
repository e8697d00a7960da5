export { type ChoiceOptions, chooseChannels, missingModalities } from "./choose.ts";
export { classifySignal } from "./classify.ts";
export { muscleOf } from "./muscles.ts";
export { assessQuality } from "./quality.ts";
export { type ElectrodePair, pairElectrodes } from "./references.ts";
export { assignRoles, kindOfRole } from "./roles.ts";
export { parseRoles } from "./roles-file.ts";
