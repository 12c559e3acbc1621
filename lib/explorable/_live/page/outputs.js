// Shows a cell's live outputs in place of the built ones.

import { element, note } from "./dom.js";
import * as prose from "./prose.js";

// Empties the built cell of all but its code and its caption, and puts `box` where the outputs were.
function takeOver(cell, box) {
  let caption = [...cell.querySelectorAll("figcaption, .figure-caption, caption")].find(
    (found) => !found.matches(".quarto-subfloat-caption"),
  );
  if (caption?.localName === "caption") {
    const table = caption.parentNode;
    caption = element("div", { className: "figure-caption" }, ...caption.childNodes);
    table.before(caption);
  }
  const editor = cell.querySelector(".live-code");
  const kept = [caption, cell.querySelector("details:has(.live-code)") ?? editor].filter(Boolean);
  const isOutput = (node) => !kept.some((part) => node.contains(part));
  const holder = caption?.parentNode ?? cell;
  holder.insertBefore(box, [...holder.children].find(isOutput) ?? null);
  kept.push(box);
  const prune = (parent) => {
    for (const node of [...parent.childNodes]) {
      if (isOutput(node)) node.remove();
      else if (!kept.includes(node)) prune(node);
    }
  };
  prune(cell);
}

// Printed text without colour codes. Backspaces and carriage returns act as in a build.
function plain(text) {
  // eslint-disable-next-line no-control-regex
  const lines = text.replace(/\x1b\[[\d;]*[A-Za-z]/g, "").split("\n");
  const erased = (part) => part.split("\b").reduce((shown, next) => shown.slice(0, -1) + next);
  const overwritten = (line) => line.split("\r").map(erased).reduce((shown, part) => part + shown.slice(part.length));
  return lines.map(overwritten).join("\n").trimEnd();
}

function printed(text, kind) {
  const pre = element("pre", {}, element("code", {}, plain(text)));
  return element("div", { className: `cell-output cell-output-${kind}` }, pre);
}

const displayed = (...nodes) => element("div", { className: "cell-output cell-output-display" }, ...nodes);

// The sanitiser drops scripts and frames. Say so, and show no controls that would be dead.
function htmlOutput(text) {
  const { content } = element("template", { innerHTML: text }); // Nothing in a template runs or loads.
  if (!content.querySelector(prose.SCRIPTED)) return displayed(prose.html(text));
  const why = note("This output needs scripts of its own, as an animation does, and a live page runs none. It works in the downloaded notebook.");
  return content.querySelector("button, input, select") ? displayed(why) : displayed(why, prose.html(text));
}

// An element that scrolls sideways must be focusable, so that the keyboard can scroll it.
const scrollers = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (!target.isConnected) scrollers.unobserve(target);
    else if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});

export class Outputs {
  #cell;
  #box = element("div", { className: "live-outputs" });
  #messages = [];
  #players = [];
  #alt;

  constructor(cell) {
    this.#cell = cell;
    this.#alt = cell.querySelector("img[alt]")?.alt || "Figure";
  }

  // `frame(explorer, position)` asks Python for a frame.
  show(outputs, frame) {
    if (!this.#box.isConnected) takeOver(this.#cell, this.#box);
    const before = this.#players.splice(0);
    for (const { player } of before) player.destroy();
    this.#box.replaceChildren(...outputs.map((output) => this.#node(output)));
    outputs.forEach(({ kind, spec, number }, k) => {
      if (kind !== "explorer") return;
      const old = before[this.#players.length];
      // The sliders stay where the reader left them, unless the edit changed the sliders. The
      // position is copied now, since a slow cell may be shown again before a frame arrives.
      const same = JSON.stringify(old?.player.spec.sliders) === JSON.stringify(spec.sliders);
      const entry = { drawn: same ? old.drawn : [] };
      entry.player = stereorot.mount(this.#box.children[k].firstChild, spec, async (position) => {
        try {
          const result = await frame(number, position);
          entry.drawn = position;
          return result;
        } catch (error) {
          // Never go back to a position at which Python had to be stopped.
          if (String(position) === String(entry.drawn)) entry.drawn = [];
          throw error;
        }
      });
      this.#players.push(entry);
      if (same) entry.player.rest(entry.drawn);
    });
    for (const table of this.#box.querySelectorAll("table")) table.classList.add("table");
    for (const entry of this.#box.querySelectorAll("th[align], td[align]")) entry.style.textAlign = entry.align;
    for (const wide of this.#box.querySelectorAll("pre, table, math[display=block]")) scrollers.observe(wide);
  }

  // Under the code: its error, if any, and notes of what the page could not do with it.
  showMessages(error, notes) {
    for (const old of this.#messages) old.remove();
    this.#messages = [...new Set(notes)].map(note);
    if (error) this.#messages.unshift(Object.assign(printed(error, "error"), { role: "alert" }));
    const code = [...this.#cell.children].find((child) => child.matches(".live-code, :has(.live-code)"));
    if (code) code.after(...this.#messages);
    else this.#cell.prepend(...this.#messages);
  }

  #node({ kind, text, source, width }) {
    if (kind === "text" || kind === "value") return printed(text, "stdout");
    if (kind === "warning") return printed(text, "stderr");
    if (kind === "explorer") return displayed(element("div"));
    if (kind === "html") return htmlOutput(text);
    if (kind !== "image") return displayed(prose[kind](text));
    return displayed(element("img", { className: "raster", src: source, alt: this.#alt, ...(width && { width }) }));
  }
}
