"use strict";
// The page is complete without this script, which adds filters and keys.
const grid = document.querySelector(".grid");
const filters = document.querySelector(".filters");

function markOpenCell() {
  grid.querySelector("[aria-current]")?.removeAttribute("aria-current");
  document.getElementById("at:" + location.hash.slice(1))?.setAttribute("aria-current", "true");
}

function matches(name, field) {
  const words = field.value.toLowerCase().split(/[\s,]+/).filter(Boolean);
  return !words.length || words.some((word) => name.toLowerCase().includes(word));
}

function applyFilters() {
  const { rules, axioms, verdict } = filters.elements;
  for (const row of grid.querySelectorAll("[data-axiom]")) {
    row.hidden = !matches(row.dataset.axiom, axioms);
  }
  let shown = 0;
  for (const cell of grid.querySelectorAll("[data-rule]")) {
    cell.hidden = !matches(cell.dataset.rule, rules);
    if (cell.dataset.verdict) {
      const other = verdict.value !== "" && cell.dataset.verdict !== verdict.value;
      cell.classList.toggle("dimmed", other);
      shown += !(other || cell.hidden || cell.parentElement.hidden);
    }
  }
  filters.querySelector("output").value = `${shown} shown`;
}

function neighbour(cell, key) {
  const [down, across] = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[key];
  let row = cell.parentElement.rowIndex;
  let column = cell.cellIndex;
  for (;;) {
    row += down;
    column += across;
    if (!grid.rows[row] || column < 0 || column >= grid.rows[0].cells.length) return null;
    const link = grid.rows[row].cells[column]?.querySelector("a");
    if (link && !link.closest("[hidden], .dimmed")) return link;
  }
}

document.addEventListener("keydown", (event) => {
  const cell = event.target.closest(".grid td");
  if (cell && event.key.startsWith("Arrow") && !event.altKey && !event.metaKey) {
    event.preventDefault();
    neighbour(cell, event.key)?.focus();
  } else if (event.key === "Escape") {
    document.querySelector(".panel:target .back")?.click();
  }
});

addEventListener("hashchange", markOpenCell);
markOpenCell();
if (filters) {
  filters.hidden = false;
  filters.addEventListener("input", applyFilters);
  filters.addEventListener("submit", (event) => event.preventDefault());
  applyFilters();
}
