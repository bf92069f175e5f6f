/** @import { Alert, View } from "../api.js" */
import { get } from "../api.js";
import { el, update } from "../dom.js";
import { count } from "../format.js";
import { alertList, empty, panel } from "../parts.js";

const SHOWN = 100;

/** @returns {View} */
export function alertsView() {
  const element = el("div", "halves");
  return {
    title: "Alerts",
    element,
    async refresh(health) {
      /** @type {Alert[][]} */
      const [firing, resolved] = await Promise.all(
        ["firing", "resolved"].map((state) => get("ui/alerts", { state, limit: SHOWN })),
      );
      update(
        element,
        el("h1", "unseen", "Alerts"),
        panel(
          "Firing",
          health.firing > SHOWN && `The newest ${SHOWN} of ${count(health.firing)}`,
          firing.length ? alertList(firing) : empty("All quiet", "Nothing fires now."),
        ),
        panel(
          "Resolved",
          "Newest first",
          resolved.length ? alertList(resolved) : empty("None yet", "Episodes appear here when they end."),
        ),
      );
    },
  };
}
