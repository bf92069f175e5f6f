/** @import { Alert, Estimate } from "./api.js" */
/** @import { Child } from "./dom.js" */
import { el, svg } from "./dom.js";
import { clock } from "./format.js";

const STATUSES = {
  ok: ["Calibrated", "A fitted model is in force."],
  warming: ["Warming", "No fit has been accepted yet, so the figures are provisional."],
  flat: ["Flat", "The price does not move."],
};

/** @param {string} symbol */
export const pageOf = (symbol) => `#/symbol/${encodeURIComponent(symbol)}`;

/** @param {string} symbol Isolated, so that a name written from right to left cannot reorder its neighbours. */
export const symbolLink = (symbol) =>
  el("a", { class: "name", href: pageOf(symbol), title: symbol }, el("bdi", {}, symbol));

/** @param {number?} value */
export const direction = (value) => (!value ? "" : value > 0 ? "up" : "down");

/** @param {Estimate["status"]} status */
export function statusMark(status) {
  const [name, meaning] = STATUSES[status];
  return el("span", { class: `status ${status}`, title: meaning }, name);
}

/** @param {Alert} alert */
export const alertChip = (alert) => el("span", { class: `chip ${alert.state}`, title: alert.message }, alert.kind);

/**
 * @param {string} title
 * @param {Child | Child[]} note
 * @param {(Child | Child[])[]} content
 */
export function panel(title, note, ...content) {
  return el("section", "panel", el("header", "", el("h2", "", title), el("div", "note", note)), ...content);
}

/**
 * @param {string} label
 * @param {string} value
 * @param {string} note
 */
export function figure(label, value, note, tone = "") {
  return el("div", "figure", el("dt", "", label), el("dd", `value ${tone}`, value), el("dd", "note", note));
}

/**
 * @param {string} title
 * @param {string} explanation
 */
export const empty = (title, explanation) => el("div", "empty", el("strong", "", title), el("p", "", explanation));

/**
 * A table whose first column names its rows. A heading that starts with "<" sets its column to the left.
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  const sides = headings.map((heading, column) => (column === 0 || heading.startsWith("<") ? "text" : ""));
  const head = headings.map((heading, column) => el("th", sides[column], heading.replace("<", "")));
  const body = rows.map((cells) =>
    el(
      "tr",
      "",
      cells.map((cell, column) => el("td", sides[column], cell)),
    ),
  );
  return el(
    "div",
    { class: "scroll", tabindex: -1 },
    el("table", "", el("thead", "", el("tr", "", head)), el("tbody", "", body)),
  );
}

/** @param {Alert} alert Its message starts with the symbol, which the page already shows. */
function storyOf({ symbol, message }) {
  const story = message.startsWith(`${symbol}: `) ? message.slice(symbol.length + 2) : message;
  return story.charAt(0).toUpperCase() + story.slice(1);
}

/** @param {Alert[]} alerts */
export function alertList(alerts, withSymbols = true) {
  return el(
    "ol",
    "alerts",
    alerts.map((alert) =>
      el(
        "li",
        alert.state,
        el(
          "div",
          "",
          alertChip(alert),
          withSymbols && symbolLink(alert.symbol),
          el("span", "state", alert.state),
          el("time", "", clock(alert.time)),
        ),
        el("p", "", storyOf(alert)),
      ),
    ),
  );
}

/**
 * @param {(number | null)[]} values
 * @param {boolean} hot Whether an alert fires.
 */
export function sparkline(values, hot) {
  const known = values.filter((value) => value !== null);
  const low = Math.min(...known);

  // A calm series is not stretched to fill the height, or noise would look like news.
  const range = Math.max(Math.max(...known) - low, low / 4) || 1;
  const points = known
    .map(
      (value, index) =>
        `${((100 * index) / (known.length - 1)).toFixed(1)},${(26 - (24 * (value - low)) / range).toFixed(1)}`,
    )
    .join(" ");
  return svg(
    "svg",
    {
      class: `sparkline ${hot ? "hot" : ""}`,
      viewBox: "0 0 100 30",
      preserveAspectRatio: "none",
      "aria-hidden": "true",
    },
    known.length > 1 && [svg("polygon", { points: `0,30 ${points} 100,30` }), svg("polyline", { points })],
  );
}
