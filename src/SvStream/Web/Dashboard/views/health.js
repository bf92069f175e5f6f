/** @import { Health, View } from "../api.js" */
import { get } from "../api.js";
import { Chart } from "../chart.js";
import { el, update } from "../dom.js";
import { compact, count, total } from "../format.js";
import { empty, figure, panel, table } from "../parts.js";

/** @type {Record<string, string>} */
const REASONS = {
  malformed: "Could not be read",
  late: "Its bar had closed",
  future: "The next ticks refuted its time",
  "bad-price": "Not a usable price",
  outlier: "The next ticks refuted its price",
  limit: "Past one of the limits",
};

/** @param {Health} health */
export function healthFigures(health) {
  const { symbols, fits } = health;
  const rejects = total(health.rejects);
  const [commonest] = Object.entries(health.rejects).reduce((most, each) => (each[1] > most[1] ? each : most));
  return [
    figure("Symbols", count(total(symbols)), `${count(symbols.ok)} calibrated, ${count(symbols.warming)} warming`),
    figure(
      "Alerts firing",
      count(health.firing),
      health.firing ? "Needs a look" : "All quiet",
      health.firing ? "down" : "",
    ),
    figure("Ticks a second", compact(health.ticksPerSecond), `${compact(health.ticks)} in all`),
    figure("Lag", compact(health.lag), health.partitions ? "Messages not yet read" : "No broker"),
    figure("Fits accepted", compact(fits.accepted), `${compact(fits.rejected)} rejected`),
    figure("Rejects", compact(rejects), rejects ? `Mostly ${commonest}` : "Every message was used"),
  ];
}

/**
 * @param {Chart} chart
 * @param {(number | null)[]} samples One for each second, up to now.
 */
function showSamples(chart, samples) {
  const values = samples.length > 1 ? samples : [null, null];
  const last = values.length - 1;
  chart.show({
    x: values.map((_, index) => index - last),
    y: { values },
    last,
    origin: 0,
    marks: [],
    writeX: (x) => (x === 0 ? "now" : `${-x} s ago`),
    writeY: (y) => (Number.isInteger(y) ? compact(y) : ""),
    readOut: (index) => [["", count(values[index])]],
  });
}

/** @param {Health} health */
function partitions(health) {
  return panel(
    "Partitions",
    health.instance,
    health.partitions?.length
      ? table(
          ["Partition", "Lag"],
          health.partitions.map(({ partition, lag }) => [String(partition), count(lag)]),
        )
      : empty("None", health.partitions ? "This instance holds no partition." : "This service reads no broker."),
  );
}

/** @param {{reason: string, message: string, text: string, partition?: number, offset?: number}[]} rejects */
function latestRejects(rejects) {
  const rows = rejects.map(({ reason, partition, offset, message, text }) => [
    reason,
    partition === undefined ? "" : `${partition} @ ${offset}`,
    el("span", "prose", message),
    el("code", { title: text }, text),
  ]);
  return panel(
    "Latest rejects",
    "Newest first",
    rows.length
      ? table(["Reason", "<Partition @ offset", "<Cause", "<Message"], rows)
      : empty("None", "Every message has been used."),
  );
}

/** @returns {View} */
export function healthView() {
  const figures = el("dl", "figures");
  const tables = el("div", "halves");
  const rejects = el("div");
  const rate = new Chart("Ticks a second", { values: { colour: "accent", style: "area" } }, { fromZero: true });
  const lag = new Chart("Lag in messages", { values: { colour: "warn", style: "area" } }, { fromZero: true });
  return {
    title: "Health",
    element: el(
      "div",
      "stack",
      el("h1", "unseen", "Health"),
      figures,
      el("div", "halves", rate.element, lag.element),
      tables,
      rejects,
    ),
    async refresh(health) {
      const recent = await get("ui/health");
      const reasons = Object.entries(health.rejects).map(([reason, n]) => [reason, REASONS[reason], count(n)]);
      update(figures, healthFigures(health));
      update(
        tables,
        panel("Rejects by reason", "Since the start", table(["Reason", "<Meaning", "Messages"], reasons)),
        partitions(health),
      );
      update(rejects, latestRejects(recent.rejects));
      lag.element.hidden = !health.partitions;
      showSamples(rate, recent.ticksPerSecond);
      showSamples(lag, recent.lag);
    },
    dispose: () => [rate, lag].forEach((chart) => chart.dispose()),
  };
}
