/** @import { Alert, Health, Overview, Row, View } from "../api.js" */
/** @import { Child } from "../dom.js" */
import { get } from "../api.js";
import { el, update } from "../dom.js";
import { clock, count, percent, price, signed, total, unitOf } from "../format.js";
import { alertChip, alertList, direction, empty, panel, sparkline, statusMark, symbolLink } from "../parts.js";
import { healthFigures } from "./health.js";

const PAGE_SIZE = 50;
const RECENT_ALERTS = 8;

/**
 * `look` is a class: a column with `wide` or `wider` gives way on a narrow screen.
 * @type {{title: string, sort?: string, look: string, hint?: string, cell: (row: Row) => Child | Child[]}[]}
 */
const COLUMNS = [
  { title: "Symbol", sort: "symbol", look: "text", cell: ({ latest }) => symbolLink(latest.symbol) },
  { title: "Status", sort: "status", look: "text wide", cell: ({ latest }) => statusMark(latest.status) },
  { title: "Last", sort: "close", look: "wide", cell: ({ latest }) => price(latest.close) },
  {
    title: "Return",
    sort: "return",
    look: "wider",
    hint: "Of the latest bar",
    cell: ({ latest }) =>
      el("span", direction(latest.return), signed(latest.return, unitOf(latest).bar(latest.return))),
  },
  { title: "Volatility", sort: "annualized", look: "strong", hint: "Annualised", cell: levelOf },
  { title: "Last 60 bars", look: "text trend", cell: (row) => sparkline(row.sparkline, row.firing.length > 0) },
  {
    title: "Change",
    sort: "change",
    look: "wide",
    hint: "Of volatility, over the last 60 bars",
    cell: ({ change }) => signed(change, percent(change, 0)),
  },
  {
    title: "VaR 99%",
    sort: "valueAtRisk",
    look: "wider",
    hint: "Over the first horizon",
    cell: ({ latest }) => unitOf(latest).bar(latest.forecasts[0]?.valueAtRisk),
  },
  { title: "Alerts", sort: "alerts", look: "text chips", cell: ({ firing }) => firing.map(alertChip) },
  { title: "Bar", sort: "time", look: "wider muted", cell: ({ latest }) => clock(latest.time).split(" ")[0] },
];

// It outlives the view, so that coming back from a symbol finds the table as it was left.
const query = { search: "", sort: "-alerts", offset: 0, limit: PAGE_SIZE };

/** @param {Row} row */
export function levelOf({ latest }) {
  const text = unitOf(latest).level(latest.annualized ?? latest.volatility);
  const perBar = latest.annualized === null && latest.volatility !== null;
  return el("span", latest.status === "ok" ? "" : "provisional", perBar ? `${text} a bar` : text);
}

/**
 * @param {{search: string}} state
 * @param {() => void} changed
 */
export function searchBox(state, changed) {
  const box = el("input", { type: "search", placeholder: "Search symbols", "aria-label": "Search symbols" });
  box.value = state.search;
  box.spellcheck = false;
  box.addEventListener("input", () => {
    state.search = box.value.trim();
    changed();
  });
  return box;
}

/** @param {typeof COLUMNS[number]} column */
function heading({ title, sort, look, hint }) {
  const order = query.sort === sort ? "ascending" : query.sort === `-${sort}` ? "descending" : null;
  return el(
    "th",
    { class: look, "aria-sort": order, title: hint },
    sort ? el("button", { type: "button", "data-sort": sort }, title) : title,
  );
}

/** @param {Health} health */
function nothingYet(health) {
  if (query.search && total(health.symbols) > 0) {
    return empty("No symbol matches", `No name on this instance contains “${query.search}”.`);
  }
  if (health.partitions?.length === 0) {
    return empty("No partitions", "This instance has not been given any. Others in its group may hold them all.");
  }
  return health.ticks > total(health.rejects)
    ? empty("Ticks are arriving", "A symbol appears here when its second bar closes.")
    : empty("Waiting for ticks", health.ticks ? "Every message so far was rejected: see Health." : "None has arrived.");
}

/** @param {number} matches */
function pager(matches) {
  const end = Math.min(matches, query.offset + PAGE_SIZE);
  return (
    matches > PAGE_SIZE &&
    el(
      "div",
      "pager",
      el("span", "", `${count(query.offset + 1)}–${count(end)} of ${count(matches)}`),
      el("button", { type: "button", "data-page": -1, disabled: query.offset === 0 }, "Previous"),
      el("button", { type: "button", "data-page": 1, disabled: end === matches }, "Next"),
    )
  );
}

/** @param {Element} target */
function act(target) {
  const { sort, page } = target.closest("button")?.dataset ?? {};
  if (sort) {
    const first = sort === "symbol" || sort === "status" ? sort : `-${sort}`;
    query.sort = query.sort !== first ? first : first === sort ? `-${sort}` : sort;
    query.offset = 0;
  } else if (page) {
    query.offset = Math.max(0, query.offset + Number(page) * PAGE_SIZE);
  } else if (!target.closest("a") && !getSelection()?.toString()) {
    target.closest("tr")?.querySelector("a")?.click();
  }
}

/**
 * @param {string} _
 * @param {() => void} refreshNow
 * @returns {View}
 */
export function overviewView(_, refreshNow) {
  const figures = el("dl", "figures");
  const symbols = el("div");
  const alerts = el("div");
  const search = searchBox(query, () => {
    query.offset = 0;
    refreshNow();
  });
  symbols.addEventListener("click", (event) => {
    act(/** @type {Element} */ (event.target));
    refreshNow();
  });
  return {
    title: "Overview",
    element: el(
      "div",
      "overview",
      el("h1", "unseen", "Overview"),
      figures,
      panel("Symbols", search, symbols),
      panel("Alerts", el("a", { href: "#/alerts" }, "See all"), alerts),
    ),
    async refresh(health) {
      /** @type {[Overview, Alert[]]} */
      const [found, recent] = await Promise.all([
        get("ui/overview", query),
        get("ui/alerts", { limit: RECENT_ALERTS }),
      ]);
      if (found.rows.length === 0 && query.offset > 0) {
        query.offset = 0;
        refreshNow();
        return;
      }
      const rows = found.rows.map((row) =>
        el(
          "tr",
          row.firing.length ? "hot" : "",
          COLUMNS.map((column) => el("td", column.look, column.cell(row))),
        ),
      );
      const list = el(
        "table",
        "symbols",
        el("thead", "", el("tr", "", COLUMNS.map(heading))),
        el("tbody", { "data-symbols": true }, rows),
      );
      update(figures, healthFigures(health));
      update(symbols, rows.length ? el("div", "scroll", list) : nothingYet(health), pager(found.total));
      update(alerts, recent.length ? alertList(recent) : empty("All quiet", "No alert has fired."));
    },
  };
}
