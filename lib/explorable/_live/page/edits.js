// The reader's edits: kept in this browser, and written into the notebook for download.

import { element } from "./dom.js";

// A name's code, without any lines at its top that look like options. Stored names may lack those.
const codeOf = (name) => name.replace(/^\d+:\s*(#[ \t]*\|.*\n\s*)*/, "").trimEnd();

// Local storage holds one JSON object for each post. An edit's name in it is "N:CODE", for the Nth
// cell whose published code is CODE, so that it finds its cell in a revised post too.
export class Edits {
  #key;
  #names = new Map(); // By index, for the cells that can be edited.
  #saved = {};
  #isStored = true;

  constructor(planUrl, cells) {
    this.#key = `stereorot:${planUrl.pathname}`;
    const seen = new Map();
    for (const { index, source, shown, kept } of cells) {
      seen.set(source, (seen.get(source) ?? 0) + 1);
      if (shown && !kept) this.#names.set(index, `${seen.get(source)}:${source}`);
    }
    this.#read();
  }

  of(index) {
    return this.#saved[this.#names.get(index)];
  }

  // Edits to cells that have since been changed, or can no longer be edited.
  get orphans() {
    const names = new Set(this.#names.values());
    return Object.keys(this.#saved).flatMap((name) => (names.has(name) ? [] : [this.#saved[name]]));
  }

  // `code` is undefined for a cell that is as published. Returns whether it could be stored.
  save(index, code) {
    if (this.#isStored) this.#read(); // Another tab may have edited other cells.
    if (code === undefined) delete this.#saved[this.#names.get(index)];
    else this.#saved[this.#names.get(index)] = code;
    return (this.#isStored = this.#write());
  }

  dropOrphans() {
    const names = new Set(this.#names.values());
    for (const name of Object.keys(this.#saved)) if (!names.has(name)) delete this.#saved[name];
    this.#write();
  }

  #read() {
    try {
      const entries = Object.entries(JSON.parse(localStorage.getItem(this.#key)) ?? {});
      this.#saved = Object.fromEntries(entries.filter(([, code]) => typeof code === "string"));
    } catch {
      // Storage is switched off, or holds something else.
    }
    this.#adoptOrphans();
  }

  // N changes when an equal cell above is hidden or removed, so try the other cells with that code.
  #adoptOrphans() {
    const names = [...this.#names.values()];
    for (const old of Object.keys(this.#saved).filter((name) => !names.includes(name))) {
      const name = names.findLast((other) => !(other in this.#saved) && codeOf(other) === codeOf(old));
      if (!name) continue;
      this.#saved[name] = this.#saved[old];
      delete this.#saved[old];
    }
  }

  #write() {
    try {
      if (Object.keys(this.#saved).length) localStorage.setItem(this.#key, JSON.stringify(this.#saved));
      else localStorage.removeItem(this.#key);
      return true;
    } catch {
      return false;
    }
  }
}

// Offers `notebook` as a file, with the reader's edits.
export function download(notebook, plan, edits) {
  const name = decodeURIComponent(plan.notebook.split("/").pop());
  const edited = structuredClone(notebook);
  const lines = (text) => text.split(/(?<=\n)/);
  const codeCells = edited.cells.filter((cell) => cell.cell_type === "code");
  for (const { index, head } of plan.cells) {
    if (edits.of(index) !== undefined) codeCells[index].source = lines(head + edits.of(index));
  }
  edits.orphans.forEach((code, k) => {
    const source = lines(`# Your edit to an earlier version of this post\n${code}`);
    edited.cells.push({ cell_type: "code", id: `earlier-${k}`, metadata: {}, source, outputs: [], execution_count: null });
  });
  const file = new Blob([JSON.stringify(edited, null, 1), "\n"], { type: "application/x-ipynb+json" });
  const link = element("a", { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
