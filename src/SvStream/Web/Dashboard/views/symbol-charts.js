/** @import { Detail, PastBar } from "../api.js" */
/** @import { Plot } from "../chart.js" */
import { Chart } from "../chart.js";
import { decimalsOf, fixed, price, signed, unitOf } from "../format.js";
import { Timeline } from "../timeline.js";

const AHEAD = 30;
const Z_90 = 1.6449;

/** @param {Detail} detail */
function alertMarks({ alerts, history }) {
  return alerts
    .filter(({ seq }) => seq >= history[0].seq)
    .map(({ seq, kind }) => ({ x: seq, label: kind, colour: "down" }));
}

/**
 * The law of h some bars ahead, by the model's autoregression: N(mu + phi^k (m − mu), phi^2k v + sigma² Σ phi^2j).
 * @param {Detail} detail
 * @param {number} level What the chart shows for the latest bar, which fixes the unit.
 * @returns {(barsAhead: number) => {centre: number, low: number, high: number} | undefined}
 */
function coneOf({ latest, parameters }, level) {
  const { mu, phi, sigma } = parameters;
  const { logVariance: now, logVarianceSd: sd } = latest;
  if (mu == null || now === null || sd === null || latest.status !== "ok") {
    return () => undefined;
  }
  const unit = level / Math.exp(now / 2 + sd ** 2 / 4);
  return (k) => {
    const mean = mu + phi ** k * (now - mu);
    const variance = phi ** (2 * k) * sd ** 2 + (sigma ** 2 * (1 - phi ** (2 * k))) / (1 - phi ** 2);
    const at = (/** @type {number} */ z) => unit * Math.exp((mean + z * Math.sqrt(variance)) / 2);
    return { centre: unit * Math.exp(mean / 2 + variance / 4), low: at(-Z_90), high: at(Z_90) };
  };
}

/**
 * @param {Detail} detail
 * @param {Timeline<PastBar>} line
 * @returns {Plot}
 */
function pricePlot(detail, line) {
  const { latest } = detail;
  const close = line.past((bar) => bar.close);
  const edge = (/** @type {number} */ sign) =>
    line.future((k) => {
      const risk = k === 0 ? 0 : latest.forecasts.find(({ horizon }) => horizon === k)?.valueAtRisk;
      return risk == null || latest.close === null ? null : latest.close * Math.exp(sign * risk);
    });
  return {
    ...line.axis(),
    y: { high: edge(1), low: edge(-1), close },
    marks: alertMarks(detail),
    writeY: (y, step) => fixed(y, decimalsOf(step)),
    readOut: (index) => [
      ["", line.when(index)],
      ["Close", price(close[index]), "ink"],
      ["± VaR ahead", "", "muted"],
    ],
    tag: latest.close === null ? undefined : { value: latest.close, text: price(latest.close), colour: "ink" },
  };
}

/**
 * @param {Detail} detail
 * @param {Timeline<PastBar>} line
 * @returns {Plot}
 */
function returnPlot({ latest }, line) {
  const unit = unitOf(latest);
  const returns = line.past((bar) => bar.return);
  const high = line.past((bar) => bar.valueAtRisk);
  const low = high.map((risk) => (risk === null ? null : -risk));
  const hits = returns.map((value, index) => (value !== null && value < (low[index] ?? -Infinity) ? value : null));
  const side = (/** @type {number} */ sign) =>
    returns.map((value) => (value !== null && sign * value > 0 ? value : null));
  return {
    ...line.axis(),
    y: { high, low, gains: side(1), losses: side(-1), hits },
    marks: [],
    writeY: (y, step) => unit.write(y, decimalsOf(unit.scale * step)),
    readOut: (index) => [
      ["Return", signed(returns[index], unit.bar(returns[index])), "up"],
      ["± VaR 99%", unit.bar(high[index]), "muted"],
      ["Breaches", String(hits.filter((hit) => hit !== null).length), "warn"],
    ],
  };
}

/**
 * @param {Detail} detail
 * @param {Timeline<PastBar>} line
 * @returns {Plot}
 */
function volatilityPlot(detail, line) {
  const { latest, history } = detail;
  const unit = unitOf(latest);
  const levelOf = (/** @type {PastBar} */ bar) => (latest.annualized === null ? bar.volatility : bar.annualized);
  const bound = (/** @type {"volatilityLow" | "volatilityHigh"} */ edge) =>
    line.past((bar) => ((bar[edge] ?? NaN) / (bar.volatility ?? NaN)) * (levelOf(bar) ?? NaN) || null);
  const [level, low, high] = [line.past(levelOf), bound("volatilityLow"), bound("volatilityHigh")];
  /** @type {(from: number?, to: number?) => string} */
  const span = (from, to) => (from === null ? unit.level(null) : `${unit.level(from)} – ${unit.level(to)}`);
  const now = level[line.last];
  const cone = coneOf(detail, now ?? NaN);
  const [centre, coneLow, coneHigh] = /** @type {const} */ (["centre", "low", "high"]).map((part) =>
    line.future((k) => cone(k)?.[part] || null),
  );
  const swaps = history
    .filter((bar, index) => index > 0 && bar.parameterVersion !== history[index - 1].parameterVersion)
    .map((bar) => ({ x: bar.seq, label: `fit v${bar.parameterVersion}`, colour: "muted", dashed: true }));
  return {
    ...line.axis(),
    y: { high, low, coneHigh, coneLow, centre, level },
    marks: [...swaps, ...alertMarks(detail)],
    writeY: (y, step) => unit.write(y, decimalsOf(unit.scale * step)),
    readOut: (index) => [
      [latest.annualized === null ? "A bar" : "Annualised", unit.level(level[index] ?? centre[index]), "accent"],
      ["90% band", span(low[index] ?? coneLow[index], high[index] ?? coneHigh[index])],
      [`In ${line.ahead} bars`, unit.level(centre.at(-1)), "forecast"],
    ],
    tag: now === null ? undefined : { value: now, text: unit.level(now), colour: "accent" },
  };
}

export function symbolCharts() {
  const prices = new Chart("Price", {
    high: { colour: "muted", style: "edge", fillTo: "low" },
    low: { colour: "muted", style: "edge" },
    close: { colour: "ink", style: "line" },
  });
  const volatility = new Chart(
    "Volatility",
    {
      high: { colour: "accent", style: "edge", fillTo: "low" },
      low: { colour: "accent", style: "edge" },
      coneHigh: { colour: "forecast", style: "edge", fillTo: "coneLow" },
      coneLow: { colour: "forecast", style: "edge" },
      centre: { colour: "forecast", style: "dashed" },
      level: { colour: "accent", style: "line" },
    },
    { kind: "tall", fromZero: true },
  );
  const returns = new Chart("Returns", {
    high: { colour: "muted", style: "faint", fillTo: "low" },
    low: { colour: "muted", style: "faint" },
    gains: { colour: "up", style: "bars" },
    losses: { colour: "down", style: "bars" },
    hits: { colour: "warn", style: "dots" },
  });
  const charts = [prices, volatility, returns];
  return {
    elements: charts.map((chart) => chart.element),

    /** @param {Detail} detail */
    show(detail) {
      const line = new Timeline(detail.history, Math.min(AHEAD, Math.max(5, detail.history.length)));
      prices.element.hidden = detail.latest.close === null;
      prices.show(pricePlot(detail, line));
      volatility.show(volatilityPlot(detail, line));
      returns.show(returnPlot(detail, line));
    },
    dispose: () => charts.forEach((chart) => chart.dispose()),
  };
}
