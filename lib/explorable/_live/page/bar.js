// The bar at the foot of the window: what Python is doing, and the buttons for the whole post.

import { button, element } from "./dom.js";

export class Bar {
  #text = element("span", { className: "live-status", role: "status" });
  #progress = element("progress", { max: 1, value: 0, ariaLabel: "Download" });
  #show = button("live-show", "Show", () => this.#cell.reveal());
  #warning = element("div", { className: "live-warning", role: "alert" });
  #stop;
  #cell;

  constructor(onStop) {
    this.#stop = button("live-stop", "Stop", onStop);
    const properties = { className: "live-bar", role: "region", ariaLabel: "Python in this page" };
    this.element = element("div", properties, this.#warning, this.#text, this.#show, this.#stop, this.#progress);
    document.body.append(this.element);
  }

  // It stays above whatever else the bar says, until it is replaced.
  warn(text) {
    if (this.#warning.textContent !== text) this.#warning.textContent = text;
  }

  // `state` is starting, running, ready, failed or stopped. `cell` is the one that `text` is about.
  say(state, text, progress, cell) {
    this.element.dataset.state = state;
    if (this.#text.textContent !== text) this.#text.textContent = text;
    if (progress !== undefined) this.#progress.value = progress;
    this.#progress.hidden = progress === undefined;
    this.#stop.disabled = state !== "starting" && state !== "running";
    this.#text.ariaLive = state === "running" ? "off" : "polite";
    this.#show.hidden = !(this.#cell = cell);
  }
}
