/** @import { Detail, Overview, View } from "../api.js" */
import { get } from "../api.js";
import { el, update } from "../dom.js";
import { clock, count, price, signed, unitOf } from "../format.js";
import { alertChip, empty, figure, pageOf, sparkline, statusMark } from "../parts.js";
import { levelOf, searchBox } from "./overview.js";
import { symbolCharts } from "./symbol-charts.js";
import { alertPanel, calibrationPanel, coveragePanel, forecastPanel, parameterPanel } from "./symbol-panels.js";

const watched = { search: "", limit: 16 };

/**
 * @param {Overview} found
 * @param {string} current
 */
function watchlist({ rows, total }, current) {
  return [
    ...rows.map((row) =>
      el(
        "a",
        { href: pageOf(row.latest.symbol), "aria-current": row.latest.symbol === current && "page" },
        el("bdi", "name", row.latest.symbol),
        el("small", "", row.firing.length ? alertChip(row.firing[0]) : price(row.latest.close)),
        sparkline(row.sparkline, row.firing.length > 0),
        levelOf(row),
      ),
    ),
    total > rows.length && el("p", "", `${count(total - rows.length)} more: search to find them`),
    total === 0 && el("p", "", "No symbol matches"),
  ];
}

/** @param {Detail} detail */
function headline({ latest, model, firing }) {
  const unit = unitOf(latest);
  const [first] = latest.forecasts;
  return [
    el(
      "div",
      "title",
      el("h1", "", el("bdi", "", latest.symbol)),
      el(
        "div",
        "tags",
        statusMark(latest.status),
        model && el("span", "chip model", model),
        firing.map(alertChip),
        latest.flags.map((flag) => el("span", "chip", flag)),
      ),
    ),
    el(
      "dl",
      "",
      figure("Last", price(latest.close), signed(latest.return, unit.bar(latest.return))),
      figure("Volatility", unit.level(latest.annualized), "Annualised", "accent"),
      figure("Next bar", unit.bar(latest.nextVolatility), "Volatility"),
      figure("VaR 99%", unit.bar(first?.valueAtRisk), first?.horizon > 1 ? `${first.horizon} bars` : "Next bar"),
      figure("Bar", count(latest.seq), clock(latest.time)),
    ),
  ];
}

/**
 * @param {string} symbol
 * @param {() => void} refreshNow
 * @returns {View}
 */
export function symbolView(symbol, refreshNow) {
  const others = el("div", { "data-symbols": true });
  const head = el("section", "panel headline");
  const side = el("div", "stack side");
  const past = el("div");
  const charts = symbolCharts();
  const body = el("div", { class: "detail", hidden: true }, el("div", "stack", charts.elements, past), side);
  let shown = "";
  return {
    title: symbol,
    element: el(
      "div",
      "symbol",
      el("div", "stack", head, body),
      el("nav", { class: "panel watchlist", "aria-label": "Symbols" }, searchBox(watched, refreshNow), others),
    ),
    async refresh(health) {
      /** @type {[Detail | null, Overview]} */
      const [detail, found] = await Promise.all([get("ui/symbol", { name: symbol }), get("ui/overview", watched)]);
      update(others, watchlist(found, symbol));
      body.hidden = !detail;
      if (!detail) {
        const elsewhere = health.partitions ? " Another instance may hold its partition." : "";
        update(head, empty(`No estimate for ${symbol}`, `It appears when its second bar closes.${elsewhere}`));
        shown = "";
        return;
      }

      // With long bars most refreshes bring nothing new.
      const content = JSON.stringify([detail.latest, detail.firing, detail.calibrations]);
      if (content !== shown) {
        shown = content;
        update(head, headline(detail));
        update(side, forecastPanel(detail), parameterPanel(detail), coveragePanel(detail), alertPanel(detail));
        update(past, calibrationPanel(detail));
        charts.show(detail);
      }
    },
    dispose: charts.dispose,
  };
}
