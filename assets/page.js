// Whatever scrolls sideways must be within reach of the keyboard.
const watcher = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.setAttribute("tabindex", "0");
    else target.removeAttribute("tabindex");
  }
});
for (const box of document.querySelectorAll("main :is(pre, div.sourceCode, table, math[display=block])")) {
  watcher.observe(box);
}
