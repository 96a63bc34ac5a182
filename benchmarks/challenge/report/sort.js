"use strict";

// Objectives have 64 bits, more than a Number tells apart.
const numberIn = (text) => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text));
const collator = new Intl.Collator("en", { numeric: true });

function sortBy(header) {
  const table = header.closest("table");
  const direction = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", direction === 1 ? "ascending" : "descending");

  const compare = header.classList.contains("number")
    ? (a, b) => (numberIn(a) > numberIn(b)) - (numberIn(a) < numberIn(b))
    : collator.compare;
  const body = table.tBodies[0];
  const rows = Array.from(body.rows, (row) => [row.cells[header.cellIndex].textContent.trim(), row]);
  // Empty cells go last in either direction.
  rows.sort(([a], [b]) => (a === "") - (b === "") || direction * compare(a, b));
  for (const [, row] of rows) body.append(row);
}

for (const header of document.querySelectorAll("th")) header.addEventListener("click", () => sortBy(header));
