export const CHART = `
.panel { padding-left: 3.1rem; }
.panel > h3 { margin-left: -3.1rem; }
.panel + .panel { margin-top: 1.5rem; }
.panel figure + figure { margin-top: 0.55rem; }
.panel figcaption { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 1rem; margin-bottom: 0.15rem; font-size: 0.8125rem; font-weight: 600; }
.panel figcaption small { margin-left: 0.3rem; font-size: 0.75rem; }
.legend { display: flex; flex-wrap: wrap; justify-content: end; gap: 0 0.8rem; color: var(--muted); font-size: 0.75rem; font-weight: 400; }
.strip, .axis { display: block; width: 100%; overflow: visible; }
.strip { background: var(--well); }
.panel text { fill: var(--muted); font-size: 0.7rem; font-variant-numeric: tabular-nums; }
.strip text { text-anchor: end; dominant-baseline: central; }
.axis text { text-anchor: middle; }
.strip path { vector-effect: non-scaling-stroke; fill: none; }
.strip .rule { stroke: var(--rule); }
.strip .change { stroke: var(--edge); stroke-width: 0.6; }
.strip .bar { fill: currentColor; stroke: currentColor; stroke-width: 0.6; }
.strip .area { fill: currentColor; }
.strip .hole { fill: var(--well); }
.strip .line { stroke: currentColor; stroke-width: 1; stroke-linecap: round; stroke-linejoin: round; }
.W { color: var(--W); }
.REM { color: var(--REM); }
.N1 { color: var(--N1); }
.N2 { color: var(--N2); }
.N3 { color: var(--N3); }
.obstructive-apnea, .apnea { color: light-dark(#c4520a, #f08a45); }
.central-apnea { color: light-dark(#0072b2, #56b4e9); }
.mixed-apnea { color: var(--REM); }
.hypopnea { color: light-dark(#009e73, #35c49c); }
.rera, .arousal { color: var(--muted); }
.limb-movement { color: light-dark(#9a7a1f, #d9c28f); }
.uncounted { color: light-dark(#b4bec9, #566472); }
.gap { color: light-dark(#d3d9e0, #39444f); }
.oxygen { color: var(--accent); }
.pulse { color: light-dark(#a8403a, #ec9088); }
.panel + p { margin-top: 0.75rem; }
@media print {
  .strip { zoom: 0.72; }
  .strip text { font-size: 0.9rem; }
  .strip :is(.bar, .change, .rule) { stroke-width: 0.3; }
  .strip .line { stroke-width: 0.5; }
}
@media screen and (max-width: 44rem) {
  .panel { padding: 0 0.4rem 0 2.5rem; }
  .panel > h3 { margin-left: -2.5rem; }
  .axis.dense text:nth-child(even) { display: none; }
}
`;
