import { LAYOUT } from "./layout.ts";
import { THEME } from "./theme.ts";

/** For the pages about a whole cohort. The quartiles differ in lightness too, so that they print in grey. */
export const COHORT_STYLES = `${THEME}${LAYOUT}
a { color: var(--accent); }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(16rem, 1fr)); gap: 1.25rem 1.5rem; margin-top: 0.75rem; }
.plot { break-inside: avoid; }
.plot figcaption { font-size: 0.8125rem; font-weight: 600; }
.plot > svg { display: block; width: 100%; overflow: visible; }
.plot text, .forest text { fill: var(--muted); font-size: 11px; text-anchor: middle; font-variant-numeric: tabular-nums; }
.plot text.end { text-anchor: end; }
.plot path { fill: none; stroke: currentColor; stroke-width: 1.75; stroke-linejoin: round; }
.plot .grid { stroke: var(--rule); stroke-width: 1; }
.plot .dots { stroke-width: 7; stroke-linecap: round; }
.plot .dots.many { stroke-width: 3.5; stroke-opacity: 0.6; }
.plot .bars { fill: currentColor; stroke: var(--paper); stroke-width: 1; }
.plot .guide { color: var(--edge); stroke-width: 1; stroke-dasharray: 4 3; }
.plot .whisker, .plot .break { stroke-width: 1; }
.plot .break { color: var(--muted); }
.at-risk { margin-top: 0.25rem; font-size: 0.75rem; }
.at-risk :is(th, td) { padding: 0.1rem 0.2rem; font-size: inherit; }
.key { display: flex; flex-wrap: wrap; gap: 0 0.9rem; color: var(--muted); font-size: 0.75rem; }
.key svg { margin-right: 0.3rem; }
.own { color: var(--accent); }
.rival { color: light-dark(#c4520a, #f08a45); }
.plot .line.rival { stroke-dasharray: 6 2; }
.quartile-1 { color: light-dark(#56b4e9, #4a7fc0); }
.quartile-2 { color: light-dark(#009e73, #35c49c); }
.quartile-3 { color: light-dark(#c4520a, #f08a45); }
.quartile-4 { color: light-dark(#3d1257, #f5dcff); }
.forest svg { overflow: visible; vertical-align: middle; }
.forest td, .nights td { white-space: nowrap; }
.forest .picture { width: 28%; min-width: 11rem; padding: 0 1rem 0 1.75rem; }
.plots + .scrolling, .scrolling + .scrolling { margin-top: 0.75rem; }
.reasons :is(th, td):last-child { padding-left: 1.5rem; }
.forest line { stroke: currentColor; stroke-width: 1.5; }
.forest .chance { stroke: var(--edge); stroke-width: 1; }
.forest :is(circle, rect) { fill: currentColor; }
.prose :is(th, td), .reasons :is(th, td):last-child, .nights .words { text-align: left; white-space: normal; overflow-wrap: anywhere; }
.prose tbody th, .nights tbody th, .forest tbody th { min-width: 8rem; overflow-wrap: anywhere; }
.nights .words { min-width: 9rem; color: var(--muted); font-size: 0.75rem; }
.nights button { padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }
.nights [aria-sort] { color: var(--ink); font-weight: 600; }
.nights [aria-sort="ascending"] button::after { content: "\\a0↑"; }
.nights [aria-sort="descending"] button::after { content: "\\a0↓"; }
`;
