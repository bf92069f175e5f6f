// A plain script, so that it runs before the first paint and the wrong theme never flashes.
{
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");

  /** @param {string} [choice] A theme to use from now on. */
  const apply = (choice) => {
    try {
      choice ??= localStorage.getItem("theme") ?? undefined;
      if (choice) {
        localStorage.setItem("theme", choice);
      }
    } catch {
      // Storage can be forbidden. The choice then lasts as long as the page.
    }
    root.dataset.theme = choice ?? (system.matches ? "dark" : "light");
    dispatchEvent(new Event("themechange"));
  };

  apply();
  system.addEventListener("change", () => apply());
  addEventListener("DOMContentLoaded", () => {
    document.getElementById("theme")?.addEventListener("click", () => {
      apply(root.dataset.theme === "dark" ? "light" : "dark");
    });
  });
}
