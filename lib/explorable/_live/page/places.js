// Finds the cells of the plan in the built page. PRIVATE: Quarto numbers every cell in `data-execution_count`.

import { element, note } from "./dom.js";
import { SCRIPTED } from "./prose.js";

const BUILT = ".cell[data-execution_count]:not(.cell .cell, .quarto-embed-nb-cell *)";

const squeezed = (code) => code.replace(/\s+/g, "");

// Returns the cell's `box`, if it has one. If its outputs must stay as they are, `kept` says why.
export function place(planned) {
  const box = document.querySelector(`${BUILT}[data-execution_count="${planned.number}"]`) ?? wrapListing(planned);
  let { kept } = planned;
  if (box?.dataset.loose) kept ||= "This cell runs, but its output is part of the text and keeps the result of the build.";
  if (box?.querySelector(SCRIPTED)) {
    kept ||= "This output has scripts of its own. It keeps the result of the build.";
  }
  if (kept) box?.prepend(note(kept));
  return { box, kept };
}

// Quarto puts no box round a cell with a layout or with `output: asis`, so this makes one.
function wrapListing({ source, shown }) {
  if (!shown) return null;
  const listings = [...document.querySelectorAll("div.cell-code:not(.cell *)")];
  const listing = listings.find((found) => squeezed(found.textContent) === squeezed(source));
  if (!listing) return null;
  const code = listing.closest("details.code-fold") ?? listing.closest(".code-copy-outer-scaffold") ?? listing;
  const panel = code.nextElementSibling?.matches(".quarto-layout-panel") && code.nextElementSibling;
  const box = element("div", { className: "cell" });
  code.before(box);
  box.append(code, panel || "");
  if (!panel) box.dataset.loose = "true";
  return box;
}

// Adds a note to each output of hidden code. Call it after every planned cell has been placed.
export function noteUnpublished() {
  for (const box of document.querySelectorAll(`${BUILT}:not(.live-cell, :has(.live-note, .cell-code))`)) {
    box.prepend(note("This keeps the result of the build, since its code is not published."));
  }
}
