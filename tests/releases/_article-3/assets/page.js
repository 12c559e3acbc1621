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
