// A cell of the post: its editor, its buttons and its outputs.

import { button, element } from "./dom.js";
import { editor } from "./editor.js";
import { Outputs } from "./outputs.js";
import { place } from "./places.js";

const REFRESH = 700; // Milliseconds between updates of the outputs while a cell runs.

export class Cell {
  #planned;
  #outputs;
  #editor;
  #reset;
  #undone; // The edit that the last reset dropped, until the reader types again.
  #received = [];
  #notes = [];
  #keepsOutput;
  #frame;
  #timer = null;

  // `planned` is the cell's entry in the plan. A cell that is not in the page gets a hidden box
  // after the element `above`, for its errors.
  constructor(planned, above) {
    const { index, packages, may_fail: mayFail } = planned;
    const { box, kept } = place(planned);
    Object.assign(this, { index, packages, mayFail });
    this.element = box ?? element("div", { className: "cell", hidden: true });
    this.#planned = planned;
    this.#keepsOutput = !box || !planned.output || Boolean(kept);
    this.#outputs = new Outputs(this.element);
    if (!box) above.after(this.element);
    if (!planned.kept) this.element.classList.add("live-cell");
  }

  // Whether the reader can see its code, and so edit it.
  get shown() {
    return Boolean(this.#editor);
  }

  get code() {
    return this.#planned.kept ? this.#planned.imports : (this.#editor?.value ?? this.#planned.source);
  }

  get edited() {
    return this.shown && this.code !== this.#planned.source;
  }

  get state() {
    return this.element.dataset.state;
  }

  mark(state) {
    this.element.dataset.state = state;
  }

  makeEditable({ saved, label, onEdit, onRun }) {
    const listing = this.element.querySelector("div.sourceCode:not(.cell-output *)");
    if (!listing || !this.#planned.shown || this.#planned.kept) return;
    const frame = element("div", { className: "live-code" });
    (listing.closest(".code-copy-outer-scaffold") ?? listing).replaceWith(frame);
    const onReset = () => {
      if (this.#undone === undefined) this.reset();
      else this.#editor.setOptions({ value: this.#undone });
      onRun();
    };
    const refresh = () => {
      this.#undone = undefined;
      this.#showReset();
      onEdit();
    };
    this.#editor = editor(frame, { value: saved ?? this.#planned.source, label, onEdit: refresh, onRun });
    this.#reset = button("live-reset", "", onReset);
    const run = button("live-run", "Run", onRun);
    run.title = "Run this cell and those after it (Shift+Enter)";
    frame.append(element("div", { className: "live-tools" }, this.#reset, run));
    this.#showReset();
    if (this.edited) this.unfold();
  }

  get hasOutput() {
    return this.element.childElementCount > 1;
  }

  unfold() {
    this.element.querySelector("details:has(.live-code)")?.setAttribute("open", "");
  }

  reset() {
    if (!this.edited) return;
    const edit = this.code;
    this.#editor.setOptions({ value: this.#planned.source });
    this.#undone = edit;
    this.#showReset();
  }

  #showReset() {
    this.#reset.textContent = this.#undone === undefined ? "Reset cell" : "Undo reset";
    this.#reset.hidden = !this.edited && this.#undone === undefined;
    this.element.classList.toggle("live-edited", this.edited);
  }

  reveal() {
    for (let fold = this.element; (fold = fold.parentNode.closest("details")); ) fold.open = true;
    this.unfold();
    (this.element.querySelector(".cell-output-error") ?? this.element).scrollIntoView({ block: "center" });
  }

  // A run is `begin`, any number of `add`, and `finish` or `fail`.

  begin(frame) {
    this.#received = [];
    this.#notes = [];
    this.#frame = frame;
    this.mark("running");
  }

  add(output) {
    if (output.kind === "warning" && !this.#planned.warning) return;
    const kind = output.kind === "text" && this.#planned.output === "asis" ? "markdown" : output.kind;
    const stream = output.kind === "text" || output.kind === "warning";
    const last = this.#received.at(-1);
    if (kind === "note") this.#notes.push(output.text);
    else if (kind === "clear") this.#received = [];
    else if (stream && last?.stream && last.kind === kind) last.text += output.text;
    else this.#received.push({ ...output, kind, stream });
    this.#timer ??= setTimeout(() => this.#show(true), REFRESH);
  }

  finish() {
    this.#show(true);
    this.mark("done");
  }

  fail(text) {
    // An error that the author allowed is output, and the build hid it with the rest.
    if (this.mayFail && !this.#planned.output && !this.edited) return this.finish();
    // With nothing new to show, the old outputs stay and fade, so that a typo moves nothing.
    const replace = this.#received.length > 0 || this.mayFail;
    this.element.hidden = false;
    this.#show(replace, text);
    this.mark(replace ? "failed" : "broken");
  }

  // Ends the wait for an update too, which would otherwise wipe an error shown in the meantime.
  #show(replaceOutputs, error) {
    clearTimeout(this.#timer);
    this.#timer = null;
    if (replaceOutputs && !this.#keepsOutput) this.#outputs.show(this.#received, this.#frame);
    this.#outputs.showMessages(error, this.shown ? this.#notes : []);
  }
}
