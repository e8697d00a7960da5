import { note, section, table } from "../blocks.ts";
import { scrolling } from "../document.ts";
import { counted, fixed } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { FIGURES, type IndexNight, valuesOf } from "./night.ts";

function nameOf({ row, report }: IndexNight): Markup {
  const name = html`<bdi>${row.file}</bdi>`;
  // "./" keeps a name from being read as a scheme, and the encoding keeps "#" and "?" in the path.
  const path = report?.map((part) => encodeURIComponent(part.toWellFormed())).join("/");
  return path ? html`<a href="./${path}">${name}</a>` : name;
}

/** A row for each finished night, with the figures that any of them has. */
export function nightsSection(nights: IndexNight[]): Content {
  if (nights.length === 0) return null;
  const figures = FIGURES.filter((figure) => valuesOf(nights, figure).length > 0);
  const heading = (title: Content, className = ""): Markup =>
    html`<th scope="col" class="${className}"><button type="button">${title}</button></th>`;
  const rows = nights.map((night) => {
    const cells = figures.map(({ key, digits }) => {
      const value = night.row[key];
      return html`<td>${fixed(typeof value === "number" ? value : null, digits)}</td>`;
    });
    return html`<tr><th scope="row">${nameOf(night)}</th>${cells}<td class="words">${night.row.warnings}</td></tr>\n`;
  });
  const headings = figures.map(({ title, unit }) => heading(html`${title} <small>${unit}</small>`));
  return section("Nights", [
    scrolling(
      "The table of nights",
      html`<table class="nights"><thead><tr>${heading("Night")}${headings}${heading("Warnings", "words")}</tr></thead><tbody>${rows}</tbody></table>`,
    ),
    note("Choose a heading to sort by it. summary.csv has every figure, and features.csv adds the embeddings."),
  ]);
}

/** Each night that gave no result, and why. */
export function failuresSection(failed: IndexNight[]): Content {
  const rows = failed.map(({ row }) => [html`<bdi>${row.file}</bdi>`, row.error]);
  return (
    rows.length > 0 && section(counted(rows.length, "failure"), table(["Night", "What went wrong"], rows, "prose"))
  );
}
