// Decides which cell runs next, so that what the page shows always follows from the code above it.

import { Python, Stopped } from "./python.js";

const SLOW_FRAME = 1000; // Milliseconds, after which a frame can be stopped like a cell.

export class Runner {
  #plan;
  #bar;
  #cells = [];
  #python = null;
  #ran = new Map(); // The code that each cell last ran, unless a cell above has run since.
  #next = 0;
  #end = 0;
  #working = false;
  #current = null;
  #outcome = null; // What the bar says once no cell runs.

  constructor(plan, bar) {
    this.#plan = plan;
    this.#bar = bar;
  }

  start() {
    let [starting, done, waitingFor] = [true, 0, []];
    let stage = "Downloading Python…";
    this.#bar.say("starting", stage, 0);
    this.#python = new Python(this.#plan, ({ progress = done, arrived, loading }) => {
      [done, waitingFor] = [progress, loading ?? waitingFor];
      if (arrived) stage = "Starting Python…";
      if (starting) this.#bar.say("starting", stage, done);
      else if (waitingFor.length) this.#bar.say("running", `Loading ${waitingFor.join(", ")}…`, done);
      else if (loading) this.#showRunning();
    });
    return this.#python.ready.finally(() => (starting = false));
  }

  runAll(cells = this.#cells) {
    this.#cells = cells;
    this.run(cells[0]);
  }

  // Runs `cell` and those after it, and before them any above that have changed.
  run(cell) {
    const first = this.#cells.findIndex((other) => other === cell || this.#ran.get(other) !== other.code);
    this.#outcome = null;
    if (this.#current) this.#bar.say("running", `Cell ${this.#number} is still running. If it is stuck, press Stop first.`);
    this.#schedule(this.#working ? Math.min(first, this.#next) : first, this.#cells.length);
  }

  stop() {
    const cell = this.#current;
    this.#python?.end();
    if (!this.#working && this.#cells.length) {
      // Only a frame was being drawn.
      this.#endPython();
      this.runAll();
    } else if (cell) {
      cell.fail("Stopped.");
    }
  }

  #endPython() {
    this.#python?.end();
    this.#python = null;
    this.#ran.clear();
  }

  #schedule(next, end) {
    [this.#next, this.#end] = [next, end];
    for (const cell of this.#cells.slice(next, end)) if (cell !== this.#current) cell.mark("waiting");
    if (!this.#working) this.#work();
  }

  async #work() {
    this.#working = true;
    while (this.#next < this.#end) {
      try {
        if (!this.#python) await this.start();
        await this.#runNext();
      } catch (error) {
        this.#recover(error);
      }
      this.#current = null;
    }
    this.#working = false;
    for (const cell of this.#cells) if (cell.state === "waiting") cell.mark("stale");
    this.#python?.storeBytecode();
    this.#showOutcome();
  }

  #showOutcome() {
    const { state, text, cell } = this.#outcome ?? { state: "ready", text: "Python is ready" };
    this.#bar.say(state, text, undefined, cell);
  }

  async #runNext() {
    const position = this.#next++;
    const cell = (this.#current = this.#cells[position]);
    const python = this.#python;
    for (const later of this.#cells.slice(position)) this.#ran.delete(later);
    this.#ran.set(cell, cell.code);
    this.#showRunning();
    cell.begin((explorer, at) => this.#frame(python, explorer, at));
    const error = await python.run(cell.index, cell.code, cell.packages, (output) => cell.add(output));
    const askedAgain = this.#next <= position;
    if (!error) cell.finish();
    else cell.fail(error);
    if (error && !cell.mayFail && !askedAgain) {
      this.#outcome = { state: "failed", text: "A cell has an error", cell };
      if (cell.shown) this.#end = 0; // A reader cannot fix hidden code, so after that the rest run.
    }
  }

  get #number() {
    return this.#cells.indexOf(this.#current) + 1;
  }

  #showRunning() {
    this.#bar.say("running", `Running cell ${this.#number} of ${this.#cells.length}…`);
  }

  // Python was stopped or has crashed. A new one runs the cells above, so that their figures move again.
  #recover(error) {
    const cell = this.#current;
    const ran = this.#ran.get(cell);
    const position = this.#cells.indexOf(cell);
    const editedSince = cell && this.#next <= position && ran !== cell.code;
    this.#endPython();
    if (!cell) {
      const text = error instanceof Stopped ? "Stopped. Run a cell to start again." : `Python cannot start, because ${error.message}.`;
      this.#outcome = { state: "stopped", text };
      this.#end = 0;
      return;
    }
    if (!(error instanceof Stopped)) cell.fail(`Python has crashed: ${error.message}.`);
    this.#current = null;
    if (!editedSince) this.#outcome = { state: "stopped", text: "A cell was stopped", cell };
    this.#schedule(0, editedSince ? this.#cells.length : position);
  }

  async #frame(python, explorer, position) {
    let slow = false;
    const timer = setTimeout(() => {
      if ((slow = !this.#working)) this.#bar.say("running", "Drawing…");
    }, SLOW_FRAME);
    try {
      return await python.frame(explorer, position);
    } finally {
      clearTimeout(timer);
      if (slow && !this.#working) this.#showOutcome();
    }
  }
}
