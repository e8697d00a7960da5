/**
 * Makes each heading of the nights' table sort it. The page carries this function's own source, so it must refer to
 * nothing outside itself.
 */
export function enableSorting(root: ParentNode): void {
  const body = root.querySelector<HTMLTableSectionElement>(".nights tbody");
  const headings = [...root.querySelectorAll(".nights thead th")];
  const { compare } = new Intl.Collator("en", { numeric: true });
  for (const [column, heading] of headings.entries()) {
    heading.addEventListener("click", () => {
      const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      const isText = column === 0 || heading.classList.contains("words");
      const entries = [...(body?.rows ?? [])].map((row) => {
        const text = row.cells[column].textContent ?? "";
        const number = Number.parseFloat(text.replace("−", "-"));
        return { row, text, number, isMissing: isText ? text === "" : Number.isNaN(number) };
      });
      entries.sort((a, b) => {
        if (a.isMissing || b.isMissing) return Number(a.isMissing) - Number(b.isMissing);
        return direction * (isText ? compare(a.text, b.text) : a.number - b.number);
      });
      // Moving rows within a table that is on show costs a pass over it for each, so it is emptied first.
      body?.replaceChildren();
      for (const { row } of entries) body?.append(row);
    });
  }
}
