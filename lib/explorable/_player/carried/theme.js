// Gives each figure the palette that suits the page around it. No class or media query tells
// whether a theme or a slide is dark, so this compares its text with its background.
{
  const FIGURES = ":is(.explorer, .plot-box):not(.explorer *)";

  // Any CSS colour, as it would be inside `element`. Mixing converts it to sRGB, from 0 to 1.
  const measure = (element, color) => {
    const probe = element.appendChild(document.createElement("span"));
    probe.style.color = `color-mix(in srgb, ${color}, ${color})`;
    const [red, green, blue, alpha = 1] = getComputedStyle(probe).color.match(/-?[\d.]+(e-?\d+)?/g).map(Number);
    probe.remove();
    return { color, lightness: 0.3 * red + 0.6 * green + 0.1 * blue, isOpaque: alpha > 0.9 };
  };

  const backgroundOf = (figure) => {
    for (let element = figure.parentElement; element; element = element.parentElement) {
      // PRIVATE: reveal.js paints a slide's background on another element.
      const painted = element.slideBackgroundElement ?? element;
      const background = measure(figure, getComputedStyle(painted).backgroundColor);
      if (background.isOpaque) return background;
    }
    return null;
  };

  const match = (figure) => {
    figure.classList.remove("on-light", "on-dark");
    figure.style.removeProperty("--fig-paper");
    const text = measure(figure, getComputedStyle(figure.parentElement).color);
    const background = backgroundOf(figure);
    // If the two are alike, the text must stand on something else, such as a picture.
    const isSeen = background && Math.abs(text.lightness - background.lightness) > 0.2;
    const isDark = text.lightness > (isSeen ? background.lightness : 0.5);
    // An author's own palette stays, if it suits.
    const hasLightInk = measure(figure, "var(--fig-ink)").lightness > 0.5;
    if (hasLightInk !== isDark) figure.classList.add(isDark ? "on-dark" : "on-light");
    figure.style.colorScheme = isDark ? "dark" : "light"; // WebKit paints a dropdown by this alone.
    if (isSeen) figure.style.setProperty("--fig-paper", background.color);
  };
  const matchAll = () => document.querySelectorAll(FIGURES).forEach(match);

  matchAll();
  // Quarto's switch changes the body's class, and the other style sheet may load afterwards, or in part.
  new MutationObserver(matchAll).observe(document.body, { attributeFilter: ["class"] });
  for (const type of ["load", "error"]) document.addEventListener(type, ({ target }) => target.localName === "link" && matchAll(), true);
  document.addEventListener("ready", matchAll); // From reveal.js.
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", matchAll);
}
