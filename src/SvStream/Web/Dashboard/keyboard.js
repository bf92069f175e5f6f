/** Adds "/" to search, and the arrow keys to move through a list of symbols. Tab and Enter need no help. */
export function listenToKeys() {
  addEventListener("keydown", (event) => {
    const focused = document.activeElement;
    const search = document.querySelector("input[type=search]");
    if (event.ctrlKey || event.metaKey || event.altKey || !(search instanceof HTMLInputElement)) {
      return;
    }

    const stops = [search, ...document.querySelectorAll("[data-symbols] a")];
    const place = stops.findIndex((stop) => stop === focused);
    const step = event.key === "ArrowDown" ? 1 : event.key === "ArrowUp" ? -1 : 0;
    const target = event.key === "/" && focused !== search ? search : step && place >= 0 && stops[place + step];
    if (target instanceof HTMLElement) {
      event.preventDefault();
      target.focus();
    }
  });
}
