export { FIGURE_HEADINGS, summaryRow } from "@sleepgate/psg/summary-figures";
