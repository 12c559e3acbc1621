// What a click on the button starts. The code comes from the post's plan and the reader's own
// edits, and never from the page's address.

import { keepScrollPosition } from "./anchor.js";
import { Bar } from "./bar.js";
import { Cell } from "./cell.js";
import { button, element, load } from "./dom.js";
import { Edits, download } from "./edits.js";
import { noteUnpublished } from "./places.js";
import { Stopped } from "./python.js";
import { Runner } from "./runner.js";

const STYLES = ["vendor/prism-code-editor/layout.css", "live.css"];
const PLAYER = ["assets/player/player.js", "assets/player/player.css"];
const UNSAVED = "This browser does not let the page store your edits, so download them before you leave.";

async function json(url) {
  const response = await fetch(url, { cache: "no-cache" }).catch(() => null);
  if (!response?.ok) throw new Error("this site could not be reached");
  return response.json();
}

async function readPlan(url) {
  const plan = await json(url);
  for (const key of ["runtime", "wheel", "notebook", "root"]) plan[key] = new URL(plan[key], url).href;
  const address = (name) => new URL(name.split("/").map(encodeURIComponent).join("/"), url).href;
  return { ...plan, files: plan.files.map((name) => ({ name, url: address(name) })) };
}

// Before Python starts, the edits are those that an earlier visit stored.
export async function downloadEdited(planUrl) {
  const plan = await readPlan(planUrl);
  download(await json(plan.notebook), plan, new Edits(planUrl, plan.cells));
}

export async function goLive(offer, planUrl) {
  const [start, note] = offer.querySelectorAll("button, p");
  const here = (path) => new URL(path, import.meta.url);
  let bar, runner, plan, notebook;
  try {
    [plan] = await Promise.all([readPlan(planUrl), ...STYLES.map(here).map(load)]);
    if (!globalThis.WebAssembly) throw new Error("this browser has WebAssembly switched off");
    bar = new Bar(() => runner.stop());
    runner = new Runner(plan, bar);
    // Python ends when the reader leaves the page. If Back brings the page back, Stop starts it anew.
    addEventListener("pageshow", (event) => event.persisted && bar.element.isConnected && runner.stop());
    const player = globalThis.stereorot?.mount ? [] : PLAYER.map((path) => plan.root + path);
    const scripts = [here("vendor/temml/temml.min.js"), ...player];
    [notebook] = await Promise.all([json(plan.notebook), runner.start(), ...scripts.map(load)]);
  } catch (error) {
    runner?.stop();
    bar?.element.remove();
    if (!(error instanceof Stopped)) note.textContent = `Python cannot start, because ${error.message}.`;
    return;
  }

  keepScrollPosition(offer.closest("main") ?? document.body);
  const edits = new Edits(planUrl, plan.cells);
  const cells = makeCells(plan, offer, edits, runner, bar);
  noteUnpublished();
  // Unfold only one editor. With all unfolded, a change and its effect would be screens apart.
  cells.find((cell) => cell.shown && cell.hasOutput)?.unfold();
  offer.download = () => download(notebook, plan, edits); // The link under the title uses it too.
  bar.element.append(resetButton(cells, edits, runner), button("live-download", "Download", offer.download));
  const help = keyHelp();
  const hadFocus = document.activeElement === start || document.activeElement === document.body;
  start.after(help);
  start.hidden = true;
  if (hadFocus) help.focus({ preventScroll: true });
  if (edits.orphans.length) {
    note.textContent = "The post has changed since you edited it. Edits that no longer fit are at the end of the download.";
  }
  runner.runAll(cells);
}

function makeCells(plan, offer, edits, runner, bar) {
  let above = offer;
  return plan.cells.map((planned, position) => {
    const cell = new Cell(planned, above);
    above = cell.element;
    cell.makeEditable({
      saved: edits.of(cell.index),
      label: `Python code of cell ${position + 1}`,
      onEdit: () => bar.warn(edits.save(cell.index, cell.edited ? cell.code : undefined) ? "" : UNSAVED),
      onRun: () => runner.run(cell),
    });
    return cell;
  });
}

function resetButton(cells, edits, runner) {
  return button("live-reset-post", "Reset post", () => {
    const question = `Drop all your edits to this post${edits.orphans.length ? ", and to its earlier version" : ""}?`;
    if ((edits.orphans.length || cells.some((cell) => cell.edited)) && !confirm(question)) return;
    for (const cell of cells) cell.reset();
    edits.dropOrphans();
    runner.runAll();
  });
}

function keyHelp() {
  const key = (name) => element("kbd", {}, name);
  const keys = element("span", { id: "live-keys" }, key("Shift+Enter"), " runs a cell and those after it. ", key("Esc"), " then ", key("Tab"), " leaves it.");
  const words = [element("b", {}, "This post is live."), " Unfold any code, change it and run it. Your edits stay in this browser. "];
  return element("div", { className: "live-help", tabIndex: -1 }, ...words, keys);
}
