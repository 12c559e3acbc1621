// The theme switch and the side menus of page.html. It runs before the text is painted.
{
  const button = document.getElementById("theme");
  const setDark = (dark) => {
    document.body.classList.toggle("quarto-dark", dark);
    button.textContent = dark ? "Light theme" : "Dark theme";
  };
  // A browser that blocks storage throws as soon as `localStorage` is read.
  const storage = (use) => {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  };
  const system = matchMedia("(prefers-color-scheme: dark)");
  const follow = () => setDark(JSON.parse(storage((s) => s.getItem("dark"))) ?? system.matches);
  follow();
  system.addEventListener("change", follow);
  button.hidden = false;
  button.addEventListener("click", () => {
    const dark = !document.body.classList.contains("quarto-dark");
    setDark(dark);
    storage((s) => s.setItem("dark", dark));
  });

  const wide = matchMedia("(min-width: 72rem)");
  const unfold = () => document.querySelectorAll(".side details").forEach((menu) => (menu.open = wide.matches));
  unfold();
  wide.addEventListener("change", unfold);
}
