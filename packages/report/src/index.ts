export { exportFiles } from "./exports/index.ts";
export { type Clock, clockOf, timeAt } from "./html/clock.ts";
export { counted, fixed, formatDuration, quantity, significant } from "./html/format.ts";
export * from "./html/night/index.ts";
export { REPORT_STYLES, type ReportOptions, renderReport, renderReportBody } from "./html/report.ts";
export { enableSearch } from "./html/search.ts";
export { formatRate, KIND_NAMES, MODALITY_NAMES } from "./html/sections/channels.ts";
export { formatInterval, METRIC_NAMES } from "./html/sections/heads.ts";
