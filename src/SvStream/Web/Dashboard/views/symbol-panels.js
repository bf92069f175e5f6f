/** @import { Coverage, Detail } from "../api.js" */
import { el, svg } from "../dom.js";
import { count, decimalsFor, fixed, number, percent, unitOf } from "../format.js";
import { alertList, empty, panel, table } from "../parts.js";

const FIRST_FIT = 275;
const HIT_RATE = 0.01;
const LEAST_JUDGED = 100;

/** The 99% point of χ² with one degree of freedom. */
const CRITICAL_RATIO = 6.635;

/** @type {Record<string, string>} */
const MEANINGS = {
  mu: "mean log variance",
  phi: "persistence",
  sigma: "vol of vol",
  nu: "tail weight",
  lambda: "skew",
  rho: "leverage",
  rangeScale: "size of range",
  rangeShape: "its weight",
};

/** @param {Detail} detail */
export function forecastPanel({ latest }) {
  const { bar } = unitOf(latest);
  return panel(
    "Risk ahead",
    "Summed return, 99%",
    table(
      ["Bars", "Volatility", "VaR", "Shortfall"],
      latest.forecasts.map((each) => [
        count(each.horizon),
        bar(each.volatility),
        bar(each.valueAtRisk),
        bar(each.expectedShortfall),
      ]),
    ),
  );
}

/** @param {Detail["latest"]} latest */
function withoutFit({ status, seq }) {
  if (status === "flat") {
    return empty("Nothing to fit", "The price does not move.");
  }
  const notice = empty(
    "Warming up",
    `This is bar ${count(seq)}. A first fit usually takes effect at bar ${FIRST_FIT}.`,
  );
  notice.append(el("progress", { max: FIRST_FIT, value: seq, "aria-label": "Bars until the first fit" }));
  return notice;
}

/** @param {Detail} detail */
export function parameterPanel({ model, parameters, inForce, latest }) {
  if (!model) {
    return panel("Parameters", "", withoutFit(latest));
  }
  const rows = Object.entries(parameters).map(([name, value]) => {
    const error = inForce?.standardErrors?.[name];
    const decimals = Math.min(4, decimalsFor(error ?? value, error ? 2 : 3));
    return [el("span", "", name, el("small", "", MEANINGS[name])), fixed(value, decimals), fixed(error, decimals)];
  });
  return panel(
    "Parameters",
    inForce ? `v${inForce.parameterVersion}, from ${count(inForce.n)} returns` : "Given or restored",
    table(["Name", "Estimate", "Std. err."], rows),
  );
}

/**
 * Judges the breaches by Kupiec's likelihood ratio, which allows for chance in so few.
 * @param {Coverage} coverage
 * @returns {[tone: string, verdict: string]}
 */
function judge({ n, hits }) {
  /** @type {(seen: number, expected: number) => number} */
  const term = (seen, expected) => (seen === 0 ? 0 : 2 * seen * Math.log(seen / expected));
  if (n < LEAST_JUDGED) {
    return ["flat", "Too few to judge"];
  }
  if (term(hits, n * HIT_RATE) + term(n - hits, n * (1 - HIT_RATE)) < CRITICAL_RATIO) {
    return ["ok", "As expected"];
  }
  return ["warming", hits > n * HIT_RATE ? "Risk understated" : "Risk overstated"];
}

/** @param {Coverage} coverage */
function histogram({ n, pitHistogram }) {
  const even = n / pitHistogram.length;
  const height = (/** @type {number} */ returns) => (60 * returns) / Math.max(1.5 * even, ...pitHistogram);
  return svg(
    "svg",
    {
      viewBox: "0 0 100 60",
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": `Returns in each tenth of the predictive distribution: ${pitHistogram.join(", ")}`,
    },
    pitHistogram.map((returns, bin) =>
      svg("rect", { x: 10 * bin + 0.5, width: 9, y: 60 - height(returns), height: height(returns) }),
    ),
    svg("line", { x1: 0, x2: 100, y1: 60 - height(even), y2: 60 - height(even) }),
  );
}

/** @param {Detail} detail */
export function coveragePanel({ coverage }) {
  if (coverage.n === 0) {
    return panel("Forecast quality", "", empty("Nothing to judge", "Returns count once a model is in force."));
  }
  const [tone, verdict] = judge(coverage);
  return panel(
    "Forecast quality",
    `Last ${count(coverage.n)} returns`,
    el(
      "div",
      "coverage",
      el("div", "verdict", el("b", "", percent(coverage.hitRate)), el("span", `status ${tone}`, verdict)),
      el("p", "", `VaR hit rate: ${count(coverage.hits)} seen, ${fixed(coverage.n * HIT_RATE, 1)} expected`),
      histogram(coverage),
      el("p", "scale", el("span", "", "0"), el("span", "", "PIT: level when calibrated"), el("span", "", "1")),
    ),
  );
}

/** @param {Detail} detail */
export function calibrationPanel({ calibrations }) {
  const rows = calibrations
    .toReversed()
    .map(({ seq, accepted, parameterVersion, model, parameters, reason }) => [
      count(seq),
      el("span", `status ${accepted ? "ok" : "flat"}`, accepted ? `Accepted, v${parameterVersion}` : "Rejected"),
      model,
      number(parameters?.mu, 4),
      fixed(parameters?.phi, 3),
      fixed(parameters?.sigma, 3),
      el("span", "prose", reason),
    ]);
  return panel(
    "Calibrations",
    "Newest first",
    rows.length
      ? table(["Bar", "<Decision", "<Model", "mu", "phi", "sigma", "<Reason"], rows)
      : empty("None yet", "Each fit appears here, with the reason why it was accepted or not."),
  );
}

/** @param {Detail} detail */
export function alertPanel({ alerts, firing }) {
  const ended = alerts.filter(({ id }) => !firing.some((open) => open.id === id));
  const episodes = [...ended.map((alert) => ({ ...alert, state: "resolved" })), ...firing].toReversed();
  return panel("Alerts", "", episodes.length ? alertList(episodes, false) : empty("All quiet", "None has fired."));
}
