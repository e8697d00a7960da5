import type { Result, Span } from "@sleepgate/schemas";
import { note, section, whyMissing } from "../blocks.ts";
import { type Clock, clockOf, timesOf } from "../clock.ts";
import { html, type Markup } from "../markup.ts";
import { gapsWithin, panelsOf, type Tick, ticksOf } from "./axis.ts";
import { disturbancesTrack, foundEventsTrack, learnedEventsTrack, scoredEventsTrack } from "./events.ts";
import { heartTrack, oxygenTrack } from "./series.ts";
import { spectrogramTrack } from "./spectrogram.ts";
import { hypnogramTrack, probabilityTrack, runsOf } from "./stages.ts";
import { boxes, legendKey, type Track, tenths } from "./track.ts";

export function nightSection(result: Result): Markup {
  const { recording, staging } = result;
  const tracks = tracksOf(result);
  const clock = clockOf(recording);
  const views =
    tracks.length > 0 && recording.analysed.duration > 0 ? panelsOf(recording.analysed, recording.segments) : [];
  const panels = views.map((view) => {
    const title = views.length > 1 || view.duration < recording.analysed.duration ? timesOf(clock, view, true) : null;
    return html`<div class="panel">${title && html`<h3>${title}</h3>`}${panel(view, tracks, clock, gapsWithin(view, recording.segments))}</div>`;
  });
  const isDrawn = panels.length > 0;
  return section("The night", [
    panels,
    isDrawn && !clock.isTimeOfDay && note("The file gives no time of day, so times count from the recording’s start."),
    !staging && whyMissing(result, "staging"),
    !isDrawn && html`<p class="missing">There is nothing to draw: the sections below say why.</p>`,
  ]);
}

function tracksOf(result: Result): Track[] {
  const { model, staging, learned, sleep, spectra, breathing, scoredEvents, oximetry, heart } = result;
  const weights = model?.weights ?? "released";
  const caveat = { released: "", custom: ", custom weights", untrained: ", untrained weights: noise" }[weights];
  const byModel = html`<small class="${weights === "untrained" && "fault"}">SleepFM${caveat}</small>`;
  return [
    sleep?.source === "scoring" &&
      hypnogramTrack(html`Hypnogram <small>from the lab’s scoring</small>`, sleep.hypnogram),
    learned?.staging && hypnogramTrack(html`Hypnogram <small>from the learned scorer</small>`, runsOf(learned.staging)),
    staging && hypnogramTrack(html`Hypnogram ${byModel}`, runsOf(staging)),
    staging && probabilityTrack(html`Stage probabilities ${byModel}`, staging),
    spectra && spectrogramTrack(spectra.spectrogram),
    breathing && foundEventsTrack(breathing),
    disturbancesTrack(result),
    learned && learnedEventsTrack(learned),
    scoredEvents && scoredEventsTrack(scoredEvents),
    oximetry && oxygenTrack(oximetry),
    heart && heartTrack(heart),
  ].filter((track) => !!track);
}

/** Text is placed in percent and the data is stretched beneath it, so the chart fits any width and its type stays sharp. */
function panel(view: Span, tracks: Track[], clock: Clock, gaps: Span[]): Markup {
  const ticks = ticksOf(view, clock);
  const axis = ticks.map(({ seconds, label }) => {
    return html`<text x="${(100 * ((seconds - view.onset) / view.duration)).toFixed(2)}%" y="14">${label}</text>`;
  });
  return html`${tracks.map((track) => strip(track, view, ticks, gaps))}
<svg class="axis ${axis.length > 5 && "dense"}" height="18" aria-hidden="true">${axis}</svg>
${gaps.length > 0 && html`<p class="legend">${legendKey("gap", "Gap in the recording")}</p>`}`;
}

function strip({ title, legend, heightPx, labels, draw }: Track, view: Span, ticks: Tick[], gaps: Span[]): Markup {
  const grid = ticks.map(({ seconds }) => `M${tenths(seconds)} 0V${heightPx}`).join("");
  return html`<figure><figcaption><span>${title}</span>${legend && html`<span class="legend">${legend}</span>`}</figcaption>
<svg class="strip" height="${heightPx}" data-onset="${view.onset}" data-duration="${view.duration}" role="img" aria-label="Chart against time. The tables below give its figures.">
${labels.map(([y, text]) => html`<text x="-6" y="${tenths(y)}">${text}</text>`)}
<svg viewBox="${view.onset} 0 ${view.duration} ${heightPx}" preserveAspectRatio="none"><path class="rule" d="${grid}"/>${draw(view)}${boxes(gaps, 0, heightPx, "bar gap")}</svg>
</svg></figure>`;
}
