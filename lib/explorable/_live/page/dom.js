// An element with these properties. Strings among the children stay text.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A double click counts as one: its second half would undo a reset, or stop the restart after Stop.
export function button(className, text, action) {
  const onclick = (event) => {
    if (event.detail < 2) action();
  };
  return element("button", { type: "button", className, onclick }, text);
}

export const note = (text) => element("p", { className: "live-note" }, text);

// Adds a style sheet or a classic script to the page.
export function load(url) {
  const href = String(url);
  const tag = href.endsWith(".css") ? element("link", { rel: "stylesheet", href }) : element("script", { src: href });
  return new Promise((resolve, reject) => {
    tag.onload = resolve;
    tag.onerror = () => reject(new Error("this site could not be reached"));
    document.head.append(tag);
  });
}
