export const LAYOUT = `
.report {
  max-width: 66rem; margin: 1.5rem auto; padding: 2.25rem 2.75rem;
  background: var(--paper); border: 1px solid var(--rule); border-radius: 10px;
}
.report > header { display: grid; gap: 1rem; grid-template-columns: minmax(0, 1fr); }
.report section { margin-top: 2.25rem; min-width: 0; }
.report section > h2 { margin-bottom: 0.75rem; padding-bottom: 0.35rem; border-bottom: 1.5px solid var(--ink); }
.report h3 { margin: 1.25rem 0 0.25rem; }
.report .note { margin-top: 0.6rem; }
.report > footer { margin-top: 2.5rem; color: var(--muted); font-size: 0.75rem; }
.kicker { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 1rem; color: var(--muted); font-size: 0.8125rem; }
.kicker :first-child { color: var(--accent); font-weight: 600; letter-spacing: 0.06em; text-transform: uppercase; }
.banner { padding: 0.8rem 1rem; border: 2px solid; border-radius: 8px; color: var(--caution); background: var(--caution-ground); }
.banner.untrained { color: var(--danger); background: var(--danger-ground); }
.banner strong { display: block; font-size: 1.1rem; }
.lead, .missing { font-size: 0.875rem; overflow-wrap: anywhere; }
.lead code { white-space: nowrap; }
.missing { color: var(--muted); }
.fault { color: var(--caution); font-weight: 600; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: 0.5rem; margin-top: 1.5rem; }
.figures > div { max-width: 20rem; padding: 0.7rem 0.8rem; background: var(--well); border-radius: 8px; }
.figures dt { font-size: 0.8125rem; color: var(--muted); }
.figures b { display: block; font-size: 1.45rem; line-height: 1.35; font-weight: 600; letter-spacing: -0.02em; white-space: nowrap; }
.figures small { display: block; font-size: 0.75rem; line-height: 1.3; }
.columns { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1rem 2.5rem; align-items: start; }
.columns > :only-child { grid-column: 1 / -1; }
.facts { font-size: 0.875rem; font-variant-numeric: tabular-nums; }
.facts > div { display: flex; justify-content: space-between; gap: 1rem; padding: 0.35rem 0; border-bottom: 1px solid var(--rule); }
.facts dd { text-align: right; }
.confusion strong { font-weight: 700; color: var(--accent); }
.swatch { display: inline-block; width: 0.65em; height: 0.65em; margin-right: 0.45em; border-radius: 2px; background: currentColor; }
.scale { width: min(14rem, 20vw); margin-right: 0.6rem; overflow: visible; vertical-align: -1px; stroke: var(--edge); }
.scale circle { fill: var(--accent); stroke: none; }
.percentile { display: inline-block; min-width: 3.5ch; }
.published td, .heads td { white-space: nowrap; }
.heads tbody :is(th, td) { vertical-align: top; }
.heads tbody th { min-width: 8rem; overflow-wrap: anywhere; }
.search { display: flex; align-items: end; gap: 0.75rem; margin-bottom: 0.6rem; color: var(--muted); font-size: 0.8125rem; }
.search label { flex: 0 1 22rem; }
.search input { display: block; width: 100%; margin-top: 0.2rem; font-size: 1rem; }
.search output { padding-bottom: 0.55rem; white-space: nowrap; }
.categories { display: grid; grid-template-columns: repeat(auto-fit, minmax(15rem, 1fr)); gap: 0 1.5rem; }
.category { font-size: 0.875rem; }
.category summary { padding: 0.35rem 0; border-bottom: 1px solid var(--rule); }
.category[open] { grid-column: 1 / -1; margin-bottom: 1rem; }
.category[open] summary { font-weight: 600; }
.category td { width: 18%; }
.scrolling { overflow-x: auto; }
.print-only { display: none; }
@media screen and (max-width: 44rem) {
  .report { margin: 0; padding: 1.25rem 1rem; border-width: 0; border-radius: 0; }
  .columns { grid-template-columns: minmax(0, 1fr); }
  .report :is(th, td):not(:first-child) { padding-left: 0.4rem; }
  .report .channels td:not(:first-child) { padding-left: 0; }
  .scale { width: 12vw; }
}
@page { size: A4; margin: 14mm 13mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; color: #556372; } @bottom-left { content: "For research use only"; font: 8pt sans-serif; color: #556372; } }
@media print {
  :root { color-scheme: light; font-size: 12px; print-color-adjust: exact; }
  body { background: none; }
  .report { max-width: none; margin: 0; padding: 0; border: 0; }
  .report section { margin-top: 1.5rem; }
  .report :is(h2, h3) { break-after: avoid; }
  .keep, .panel, .figures, .report tr, .report > footer { break-inside: avoid; }
  .search, .category:not([open]) { display: none; }
  .print-only { display: block; }
}
`;
