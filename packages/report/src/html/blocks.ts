import type { Result } from "@sleepgate/schemas";
import { type Content, html, type Markup } from "./markup.ts";

export function section(title: string, body: Content, className = ""): Markup {
  return html`<section class="${className}"><h2>${title}</h2>${body}</section>`;
}

export function note(text: Content): Markup {
  return html`<p class="note">${text}</p>`;
}

/** The one line that stands in for a null section of the result. */
export function whyMissing({ warnings }: Result, key: keyof Result): Markup {
  const message = warnings.find(({ code }) => code === `no-${key}`)?.message;
  return html`<p class="missing">${message ?? "Not computed for this recording."}</p>`;
}

/** A section of the result under its title, or why it is null. A result that is older than it shows neither. */
export function measureSection<Key extends keyof Result>(
  title: string,
  result: Result,
  key: Key,
  body: (measure: NonNullable<Result[Key]>) => Content,
): Content {
  const measure = result[key];
  return measure !== undefined && section(title, measure === null ? whyMissing(result, key) : body(measure), "keep");
}

export type Fact = [name: string, value: Content];

export function facts(rows: (Fact | false | null)[], className = "facts"): Markup {
  return html`<dl class="${className}">${rows.map((row) => row && html`<div><dt>${row[0]}</dt><dd>${row[1]}</dd></div>`)}</dl>`;
}

/** Each row's first cell is its heading. The other cells are numbers, unless the class says otherwise. */
export function table(headings: string[], rows: Content[][], className = ""): Markup {
  const head = headings.map((heading) => html`<th scope="col">${heading}</th>`);
  const body = rows.map(
    ([first, ...rest]) => html`<tr><th scope="row">${first}</th>${rest.map((cell) => html`<td>${cell}</td>`)}</tr>`,
  );
  return html`<table class="${className}"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}
