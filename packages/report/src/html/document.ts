import type { Warning, Weights } from "@sleepgate/schemas";
import { counted } from "./format.ts";
import { type Content, html, type Markup, trusted } from "./markup.ts";

/** Whatever opens the file, it can fetch nothing and send nothing. */
const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

interface Parts {
  title: Content;
  styles: string;
  body: Content;
  /** The file carries this function's own source, so it must refer to nothing outside itself. */
  script?: (root: ParentNode) => void;
}

/** One self-contained HTML file. */
export function renderDocument({ title, styles, body, script }: Parts): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${trusted(styles)}</style>
</head>
<body>
<main>${body}</main>
${script && html`<script>(${trusted(script.toString())})(document);</script>`}
</body>
</html>
`.markup;
}

/** The line above a page's title. */
export function kicker(kind: string): Markup {
  return html`<p class="kicker"><span>${kind}</span><span>For research use only. Not a medical device.</span></p>`;
}

/** Warns of weights that are not the released ones. */
export function weightsBanner(weights: Weights, text: string): Markup {
  const title = weights === "untrained" ? "Untrained weights" : "Custom weights";
  return html`<p class="banner ${weights}" role="note"><strong>${title}</strong> ${text}</p>`;
}

/** Nothing, when there are none. */
export function warningList(warnings: Warning[]): Content {
  const items = warnings.map(({ message }) => html`<li>${message}</li>`);
  return (
    items.length > 0 && html`<div class="warnings"><h2>${counted(items.length, "warning")}</h2><ul>${items}</ul></div>`
  );
}

/** Lets a table that is wider than the screen scroll, by keyboard too. */
export function scrolling(label: string, content: Content): Markup {
  return html`<div class="scrolling" role="region" aria-label="${label}" tabindex="0">${content}</div>`;
}
