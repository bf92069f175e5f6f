/** @import { View } from "../api.js" */
import { get } from "../api.js";
import { Chart } from "../chart.js";
import { el, update } from "../dom.js";
import { clock, count, decimalsOf, fixed, unitOf } from "../format.js";
import { empty, figure, panel, sparkline, statusMark, symbolLink, table } from "../parts.js";
import { Timeline } from "../timeline.js";

/**
 * @typedef {object} Covariance
 * @property {string} basket
 * @property {string[]} symbols
 * @property {number} seq
 * @property {string?} time
 * @property {string[]} missing
 * @property {(number | null)[]} volatility
 * @property {(number | null)[][]} correlation
 * @property {(number | null)[][]} nextCovariance
 * @property {{volatility: number?, valueAtRisk: number?, expectedShortfall: number?}?} portfolio
 * @property {number} parameterVersion
 *
 * @typedef {{seq: number, time: string?, volatility: (number | null)[], portfolio: number?}} BasketBar
 * @typedef {{names: string[], latest: Covariance, model: string?, inOwnUnit: boolean, history: BasketBar[]}} Basket
 */

/** @param {(number | null)[]} values */
const mean = (values) => values.reduce((/** @type {number} */ sum, value) => sum + (value ?? NaN), 0) / values.length;

/** @param {Basket} basket */
const unitFor = ({ latest, inOwnUnit }) =>
  unitOf({ close: inOwnUnit ? null : 1, volatility: mean(latest.volatility) || null });

/** @param {Basket} basket */
function headline(basket) {
  const { latest, model } = basket;
  const { bar } = unitFor(basket);
  const pairs = latest.correlation.flatMap((row, index) => row.slice(0, index));
  const risk = latest.portfolio;
  return [
    el(
      "div",
      "title",
      el("h1", "", el("bdi", "", latest.basket)),
      el(
        "div",
        "tags",
        statusMark(model || latest.parameterVersion > 0 ? "ok" : "warming"),
        model && el("span", "chip model", model),
      ),
    ),
    el(
      "dl",
      "",
      figure("Correlation", fixed(mean(pairs), 2), "Mean of all pairs"),
      risk && [
        figure("Volatility", bar(risk.volatility), "Portfolio, next bar", "accent"),
        figure("VaR 99%", bar(risk.valueAtRisk), "Next bar"),
        figure("Shortfall", bar(risk.expectedShortfall), "Next bar"),
      ],
      figure("Bar", count(latest.seq), clock(latest.time)),
    ),
  ];
}

/** @param {Covariance} latest */
function matrix({ symbols, correlation }) {
  const cell = (/** @type {number?} */ value, /** @type {boolean} */ own) =>
    el(
      "td",
      {
        class: own ? "muted" : (value ?? 0) < 0 ? "negative" : "positive",
        "data-strength": !own && Math.round(5 * Math.abs(value ?? 0)),
      },
      fixed(value, 2),
    );
  const heading = (/** @type {string} */ symbol, /** @type {string} */ scope) =>
    el("th", { scope }, el("bdi", "name", symbol));
  return panel(
    "Correlation",
    "Of this bar's returns",
    el(
      "div",
      "scroll",
      el(
        "table",
        "matrix",
        el(
          "thead",
          "",
          el(
            "tr",
            "",
            el("td"),
            symbols.map((symbol) => heading(symbol, "col")),
          ),
        ),
        el(
          "tbody",
          "",
          correlation.map((row, i) =>
            el(
              "tr",
              "",
              heading(symbols[i], "row"),
              row.map((value, j) => cell(value, i === j)),
            ),
          ),
        ),
      ),
    ),
  );
}

/** @param {Basket} basket */
function members(basket) {
  const { latest, history } = basket;
  const { bar } = unitFor(basket);
  const rows = latest.symbols.map((symbol, index) => [
    symbolLink(symbol),
    latest.missing.includes(symbol) && el("span", "chip", "no tick"),
    sparkline(
      history.slice(-61).map((each) => each.volatility[index]),
      false,
    ),
    bar(latest.volatility[index]),
    bar(Math.sqrt(latest.nextCovariance[index][index] ?? NaN) || null),
  ]);
  return panel(
    "Volatility",
    "Filtered jointly",
    el("div", "members", table(["Symbol", "", "<Last 60 bars", "This bar", "Next bar"], rows)),
  );
}

/**
 * @param {Chart} chart
 * @param {Basket} basket
 */
function showHistory(chart, basket) {
  const { latest, history } = basket;
  const line = new Timeline(history, 1);
  const unit = unitFor(basket);
  const level = line.past((bar) => (latest.portfolio ? bar.portfolio : mean(bar.volatility) || null));
  const now = level[line.last];
  chart.show({
    ...line.axis(),
    y: { level },
    marks: [],
    writeY: (y, step) => unit.write(y, decimalsOf(unit.scale * step)),
    readOut: (index) => [
      ["", line.when(index)],
      [latest.portfolio ? "Portfolio" : "Mean of the members", unit.bar(level[index]), "accent"],
    ],
    tag: now === null ? undefined : { value: now, text: unit.bar(now), colour: "accent" },
  });
}

/**
 * @param {string} name Empty for the first basket.
 * @returns {View}
 */
export function basketView(name) {
  const tabs = el("nav", { class: "tabs", "aria-label": "Baskets" });
  const head = el("section", "panel headline");
  const tables = el("div", "halves");
  const chart = new Chart(
    "Volatility a bar",
    { level: { colour: "accent", style: "area" } },
    { kind: "tall", fromZero: true },
  );
  const body = el("div", { class: "stack", hidden: true }, tables, chart.element);
  return {
    title: name || "Baskets",
    element: el("div", "stack", tabs, head, body),
    async refresh() {
      /** @type {Basket} */
      const basket = await get("ui/basket", { name });
      const others = basket.names.filter((each) => each !== basket.latest?.basket);
      tabs.hidden = others.length === 0;
      update(
        tabs,
        basket.names.map((each) =>
          el(
            "a",
            {
              class: "name",
              href: `#/baskets/${encodeURIComponent(each)}`,
              "aria-current": !others.includes(each) && "page",
            },
            each,
          ),
        ),
      );
      body.hidden = !basket.latest;
      if (!basket.latest) {
        update(
          head,
          empty("No such basket here", "One instance of the group follows each --basket, from its first bar."),
        );
        return;
      }
      update(head, headline(basket));
      update(tables, matrix(basket.latest), members(basket));
      showHistory(chart, basket);
    },
    dispose: () => chart.dispose(),
  };
}
