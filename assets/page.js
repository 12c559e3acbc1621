// What the article adds to the renderer's page. The figures' own code is the player.

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// The keyboard's way past the menus. Pandoc's frame has its own.
if (!document.querySelector(".skip")) {
  const skip = make("a", { className: "skip", href: "#quarto-document-content", textContent: "Skip to the text" });
  document.body.prepend(skip);
  skip.addEventListener("click", (event) => {
    event.preventDefault();
    const main = document.querySelector("main");
    main.tabIndex = -1;
    main.focus();
    main.addEventListener("blur", () => main.removeAttribute("tabindex"), { once: true });
  });
}

// Folded code goes under what it draws, so that nothing parts a sentence from its figure.
const FIGURE = "figure, table, img, .explorer, .plot-box";
for (const cell of document.querySelectorAll(`main .cell:has(${FIGURE})`)) {
  const code = cell.querySelector(":scope > details.code-fold:not([open])");
  if (code) cell.append(code);
  if (cell.querySelector(":scope > :not(details) .cell-code, :scope > .cell-code, :scope > details[open]")) continue;
  while (cell.previousElementSibling?.matches(".cell:has(> details.code-fold:only-child:not([open]))")) {
    cell.after(cell.previousElementSibling);
  }
}

// Copies the text, and says so on the element for a moment.
async function copy(text, element) {
  try {
    await navigator.clipboard.writeText(text);
    element.dataset.said = "Copied";
  } catch {
    prompt("Copy this:", text); // A page that is not on HTTPS has no clipboard.
  }
  setTimeout(() => delete element.dataset.said, 1500);
}

// Quarto gives code its Copy button. This one is for text that a figure's controls choose.
for (const stage of document.querySelectorAll(".explorer-stage:has(> .outputs pre)")) {
  const button = make("button", { type: "button", className: "copy-output", textContent: "Copy", ariaLive: "polite" });
  const lines = () => [...stage.querySelectorAll("pre")].map((pre) => `${pre.textContent}\n`);
  button.addEventListener("click", () => copy(lines().join(""), button));
  stage.append(button);
}

// A figure's link carries its settings, as in ?fig-race.t=0.25#fig-race. Each control's name in it:
function* controlsOf(figure) {
  const player = figure.querySelector(".explorer")?.player;
  for (const [k, { title, texts }] of player?.spec.sliders.entries() ?? []) {
    yield { player, k, name: `${figure.id}.${title}`, texts: texts.map((text) => text.replaceAll("−", "-")) };
  }
}

// By now the player has started, and Quarto has made its links to headings and figures.
addEventListener("DOMContentLoaded", () => {
  const given = new URLSearchParams(location.search);
  for (const figure of document.querySelectorAll("main [id^=fig-]:has(> figure, > figcaption)")) {
    for (const { player, k, name, texts } of controlsOf(figure)) {
      // A value only picks one of the control's own stops, and is never shown or run.
      const stop = texts.indexOf(given.get(name));
      if (stop >= 0) player.rest({ [k]: stop });
    }
    const link = figure.querySelector(":scope > .anchorjs-link");
    if (!link) continue;
    const address = () => {
      const settings = [...controlsOf(figure)].map(({ player, k, name, texts }) => [name, texts[Math.round(player.position[k])]]);
      return Object.assign(new URL(location.href), { search: new URLSearchParams(settings), hash: figure.id }).href;
    };
    link.ariaLabel = link.title = "Copy a link to this figure, as it is set now";
    for (const type of ["pointerenter", "focus"]) link.addEventListener(type, () => (link.href = address()));
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      history.replaceState(history.state, "", address());
      copy(location.href, link);
    });
  }
});

// Whatever scrolls sideways must be within reach of the keyboard.
const watcher = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.setAttribute("tabindex", "0");
    else target.removeAttribute("tabindex");
  }
});
for (const box of document.querySelectorAll("main :is(pre, div.sourceCode, table, math[display=block], :has(> math[display=block]))")) {
  watcher.observe(box);
}

// Quarto's folded callouts answer only to the mouse.
for (const header of document.querySelectorAll(".callout-header[data-bs-toggle]")) {
  Object.assign(header, { role: "button", tabIndex: 0, ariaLabel: null });
  header.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    header.click();
  });
}

// On paper nothing can be unfolded, so answers and asides print open.
let opened = [];
addEventListener("beforeprint", () => {
  opened = [...document.querySelectorAll("main details:not([open], .code-fold)")];
  for (const details of opened) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of opened) details.open = false;
});
