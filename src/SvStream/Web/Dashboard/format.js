/** @typedef {number | null | undefined} Maybe */

const MISSING = "–";
const DAY_MS = 86_400_000;

const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/**
 * @param {Maybe} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  if (value == null || !Number.isFinite(value)) {
    return MISSING;
  }
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en-US", { ...digits, signDisplay: "negative" }).replace("-", "−");
}

/**
 * The decimals that show a value to this many significant digits.
 * @param {Maybe} value
 * @param {number} digits
 */
export function decimalsFor(value, digits) {
  return Math.min(12, Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value || 1)))));
}

/** @param {Maybe} value */
export const number = (value, digits = 3) => fixed(value, decimalsFor(value, digits));

/** @param {Maybe} value */
export const price = (value) => fixed(value, Math.max(2, decimalsFor(value, Math.abs(value ?? 0) < 10 ? 5 : 4)));

/** @param {Maybe} value */
export const count = (value) => (value == null ? MISSING : whole.format(value));

/** @param {Maybe} value */
export const compact = (value) => (value == null ? MISSING : value < 1e5 ? count(value) : short.format(value));

/** @param {Maybe} value */
export const percent = (value, decimals = 1) => (value == null ? MISSING : `${fixed(100 * value, decimals)}%`);

/**
 * @param {Maybe} value
 * @param {string} text
 */
export const signed = (value, text) => (value != null && value > 0 && /[1-9]/.test(text) ? `+${text}` : text);

/**
 * Writes a symbol's returns and volatilities: in percent, or as they are where the feed sends returns in its own unit.
 * @param {{close: number?, volatility: number?}} estimate
 */
export function unitOf({ close, volatility }) {
  const [scale, suffix] = close === null ? [1, ""] : [100, "%"];

  /** @type {(value: Maybe, decimals: number) => string} */
  const write = (value, decimals) => (value == null ? MISSING : fixed(scale * value, decimals) + suffix);
  const typical = scale * (volatility ?? 0);
  const barDecimals = Math.min(6, Math.max(decimalsFor(typical, 2), Math.min(4, decimalsFor(typical, 3))));
  return {
    write,
    scale,
    /** @param {Maybe} value The size of a bar's return. All share their decimals, so that they line up. */
    bar: (value) => write(value, barDecimals),
    /** @param {Maybe} value A level of volatility. */
    level: (value) => write(value, Math.max(1, decimalsFor(scale * (value ?? 0), 3))),
  };
}

/**
 * A record's time, with the date unless it is today's. A past midnight is just its date, as daily bars have it.
 * @param {string?} time
 */
export function clock(time) {
  if (time === null) {
    return MISSING;
  }
  const [date, hour] = [time.slice(0, 10), time.slice(11, 19)];
  return date === new Date().toISOString().slice(0, 10) ? hour : hour === "00:00:00" ? date : `${date} ${hour}`;
}

/**
 * A time for an axis that covers this span.
 * @param {string} time
 * @param {number} spanMs
 */
export function axisTime(time, spanMs) {
  if (spanMs > 20 * DAY_MS) {
    return time.slice(0, 10);
  }
  return spanMs > DAY_MS ? time.slice(5, 16).replace("T", " ") : time.slice(11, spanMs > DAY_MS / 24 ? 16 : 19);
}

/** @param {Record<string, number>} counts */
export const total = (counts) => Object.values(counts).reduce((sum, each) => sum + each, 0);

/** @type {(step: number) => number} The decimals of an axis with this step, which may be 0.25. */
export const decimalsOf = (step) =>
  (Number(step.toPrecision(2)).toFixed(12).replace(/0+$/, "").split(".")[1] ?? "").length;
