import { el, update } from "./dom.js";
import { panel } from "./parts.js";

/**
 * @typedef {object} Trace
 * @property {string} colour The name of a colour of the theme.
 * @property {"line" | "area" | "dashed" | "faint" | "bars" | "dots" | "edge"} style
 * @property {string} [fillTo] For an edge of a band: the trace that is its lower edge.
 *
 * @typedef {{x: number, label: string, colour: string, dashed?: boolean}} Mark A vertical line.
 *
 * @typedef {object} Plot
 * @property {number[]} x
 * @property {Record<string, (number | null)[]>} y The values of each trace.
 * @property {number} last The index of the present, after which the plot is a forecast.
 * @property {number} origin An x at a round time, from which the ticks of the axis are counted.
 * @property {Mark[]} marks
 * @property {(x: number) => string} writeX
 * @property {(y: number, step: number) => string} writeY
 * @property {(index: number) => [label: string, value: string, colour?: string][]} readOut
 * @property {{value: number, text: string, colour: string}} [tag] Pins the latest value to the axis.
 */

const AXIS_WIDTH = 68;
const X_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300];

/** @param {string} name */
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const font = (scale = 1, weight = 400) => `${weight} ${11 * scale}px ${getComputedStyle(document.body).fontFamily}`;

/**
 * @param {Trace} trace
 * @returns {uPlot.Series}
 */
function seriesOf(trace) {
  const stroke = () => colour(trace.colour);

  /** @type {Record<Trace["style"], uPlot.Series>} */
  const styles = {
    line: { width: 1.6, points: { show: (chart) => chart.data[0].length < 12, fill: stroke } },
    area: { width: 1.5, fill: (chart) => fade(chart, stroke()) },
    dashed: { width: 1.4, dash: [5, 4], spanGaps: true },
    faint: { width: 1, stroke: () => `${stroke()}90`, spanGaps: false },
    edge: { width: 1, stroke: "transparent", spanGaps: true },
    bars: { width: 0, fill: stroke, paths: uPlot.paths.bars?.({ size: [0.7, 8] }) },
    dots: { paths: () => null, points: { show: true, size: 7, fill: stroke, stroke } },
  };
  return { stroke, points: { show: false }, ...styles[trace.style] };
}

/**
 * @param {uPlot} chart
 * @param {string} tint
 */
function fade({ ctx, bbox }, tint) {
  const gradient = ctx.createLinearGradient(0, bbox.top, 0, bbox.top + bbox.height);
  gradient.addColorStop(0, `${tint}26`);
  gradient.addColorStop(1, `${tint}00`);
  return gradient;
}

/**
 * @param {uPlot} chart
 * @param {Plot} plot
 */
function drawMarks(chart, plot) {
  const { ctx, bbox } = chart;
  const pixel = uPlot.pxRatio;
  let labelEnd = 0;
  let row = 0;
  ctx.lineWidth = pixel;
  ctx.textAlign = "right";
  for (const mark of plot.marks.toSorted((a, b) => a.x - b.x)) {
    const x = Math.round(chart.valToPos(mark.x, "x", true)) + 0.5;
    const width = ctx.measureText(mark.label).width + 8 * pixel;
    row = x - width < labelEnd ? (row + 1) % 3 : 0;
    labelEnd = x;
    ctx.strokeStyle = ctx.fillStyle = colour(mark.colour);
    ctx.setLineDash(mark.dashed ? [2 * pixel, 3 * pixel] : []);
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    ctx.fillText(mark.label, Math.max(x, bbox.left + width) - 4 * pixel, bbox.top + (8 + 13 * row) * pixel);
  }
}

/** @type {(plot: Plot, low: number, high: number, step: number) => number[]} */
function ticksOf({ origin }, low, high, step) {
  // A label on the left edge would be cut in half.
  const first = origin + step * Math.ceil((low + step / 3 - origin) / step);
  return Array.from({ length: Math.floor((high - first) / step) + 1 }, (_, index) => first + index * step);
}

/** @type {(chart: uPlot, plot: Plot, y: number) => boolean} */
function isUnderTag({ scales, height }, { tag }, y) {
  const range = (scales.y.max ?? 0) - (scales.y.min ?? 0);
  return tag !== undefined && (Math.abs(y - tag.value) / range) * height < 19;
}

/**
 * @param {uPlot} chart
 * @param {NonNullable<Plot["tag"]>} tag
 */
function drawTag(chart, tag) {
  const { ctx, bbox } = chart;
  const pixel = uPlot.pxRatio;
  const [x, y] = [bbox.left + bbox.width + 2 * pixel, chart.valToPos(tag.value, "y", true)];
  ctx.fillStyle = colour(tag.colour);
  ctx.beginPath();
  ctx.roundRect(x, y - 9 * pixel, (AXIS_WIDTH - 4) * pixel, 18 * pixel, 3 * pixel);
  ctx.fill();
  ctx.fillStyle = colour("panel");
  ctx.textAlign = "left";
  ctx.fillText(tag.text, x + 4 * pixel, y + pixel / 2, (AXIS_WIDTH - 12) * pixel);
}

/** A panel with a time series. The charts of a page share their cursor, whose values show in the heading. */
export class Chart {
  /** @type {Plot | undefined} */
  #plot;

  /** @type {uPlot | undefined} */
  #chart;

  #canvas;
  #traces;
  #fromZero;
  #legend = el("div", "legend");
  #observer = new ResizeObserver(() => this.#chart?.setSize(this.#size()));
  #repaint = () => this.#chart?.redraw(true, true);

  /**
   * @param {string} title
   * @param {Record<string, Trace>} traces In the order of drawing.
   */
  constructor(title, traces, { kind = "", fromZero = false } = {}) {
    this.#traces = traces;
    this.#fromZero = fromZero;
    this.#canvas = el("div", { class: `chart ${kind}`, role: "img", "aria-label": `Chart: ${title}` });
    this.element = panel(title, this.#legend, this.#canvas);
    this.#observer.observe(this.#canvas);
    addEventListener("themechange", this.#repaint);
  }

  /** @param {Plot} plot */
  show(plot) {
    this.#plot = plot;
    const data = /** @type {uPlot.AlignedData} */ ([plot.x, ...Object.keys(this.#traces).map((name) => plot.y[name])]);
    if (this.#chart) {
      this.#chart.setData(data);
    } else {
      this.#chart = new uPlot(this.#options(), data, this.#canvas);
    }
    this.#readOut();
  }

  dispose() {
    removeEventListener("themechange", this.#repaint);
    this.#observer.disconnect();
    this.#chart?.destroy();
  }

  #size() {
    return { width: Math.max(200, this.#canvas.clientWidth), height: Math.max(100, this.#canvas.clientHeight) };
  }

  #readOut() {
    const entries = this.#plot?.readOut(this.#chart?.cursor.idx ?? this.#plot.last) ?? [];
    update(
      this.#legend,
      entries.map(([label, value, tint]) => el("span", { "data-colour": tint }, label, el("b", "", value))),
    );
  }

  /** @returns {uPlot.Options} */
  #options() {
    const plot = () => /** @type {Plot} */ (this.#plot);
    const names = Object.keys(this.#traces);
    const traces = Object.values(this.#traces);
    const grid = { stroke: () => colour("grid"), width: 1 };
    const axis = { stroke: () => colour("muted"), font: font(), ticks: { show: false }, grid };
    return {
      ...this.#size(),
      padding: [10, 0, 0, 12],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false }, sync: { key: "page" } },
      scales: {
        x: { time: false },
        y: this.#fromZero ? { range: (_, __, high) => [0, 1.15 * (high || 1)] } : {},
      },
      axes: [
        {
          ...axis,
          size: 26,
          space: 90,
          incrs: X_STEPS,
          splits: (_, __, low, high, step) => ticksOf(plot(), low, high, step),
          values: (_, splits) => splits.map(plot().writeX),
        },
        {
          ...axis,
          side: 1,
          size: AXIS_WIDTH,
          gap: 6,
          space: 32,
          values: (chart, splits, _, __, step) =>
            splits.map((y) => (isUnderTag(chart, plot(), y) ? "" : plot().writeY(y, step))),
        },
      ],
      series: [{}, ...traces.map(seriesOf)],
      bands: traces.flatMap(({ fillTo, colour: tint }, index) =>
        fillTo ? [{ series: [index + 1, names.indexOf(fillTo) + 1], fill: () => `${colour(tint)}24` }] : [],
      ),
      hooks: { setCursor: [() => this.#readOut()], draw: [(chart) => this.#annotate(chart, plot())] },
    };
  }

  /**
   * @param {uPlot} chart
   * @param {Plot} plot
   */
  #annotate(chart, plot) {
    chart.ctx.save();
    chart.ctx.font = font(uPlot.pxRatio, 600);
    chart.ctx.textBaseline = "middle";
    drawMarks(chart, plot);
    if (plot.tag) {
      drawTag(chart, plot.tag);
    }
    chart.ctx.restore();
  }
}
