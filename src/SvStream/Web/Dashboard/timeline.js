/** @import { Plot } from "./chart.js" */
import { axisTime, clock } from "./format.js";

/**
 * Consecutive bars and those ahead, placed by their seq: so nights and weekends take no room.
 * @template {{seq: number, time: string?}} Bar
 */
export class Timeline {
  /**
   * @param {Bar[]} history
   * @param {number} ahead
   */
  constructor(history, ahead) {
    this.history = history;
    this.last = history.length - 1;
    this.ahead = ahead;
    this.x = Array.from({ length: history.length + ahead }, (_, index) => history[0].seq + index);
  }

  /** @param {(bar: Bar) => number?} value */
  past(value) {
    return this.x.map((_, index) => (index <= this.last ? value(this.history[index]) : null));
  }

  /** @param {(barsAhead: number) => number?} value */
  future(value) {
    return this.x.map((_, index) => (index >= this.last ? value(index - this.last) : null));
  }

  /** @param {number} index */
  when(index) {
    const bar = this.history[index];
    return !bar ? `${index - this.last} bars ahead` : bar.time ? clock(bar.time) : `bar ${bar.seq}`;
  }

  /** @returns {Pick<Plot, "x" | "last" | "origin" | "writeX">} */
  axis() {
    const [first, last] = [this.history[0], this.history[this.last]];
    const span = Date.parse(last.time ?? "") - Date.parse(first.time ?? "");
    const writeX = (/** @type {number} */ seq) => {
      const time = this.history[seq - first.seq]?.time;
      return seq > last.seq ? "" : time ? axisTime(time, span) : String(seq);
    };
    const times = this.history.map((bar) => Date.parse(bar.time ?? ""));
    const barLength = Math.min(...times.slice(1).map((time, index) => time - times[index]));
    const barsSince1970 = barLength > 0 ? Math.round(times[this.last] / barLength) : 0;
    return { x: this.x, last: this.last, origin: last.seq - (barsSince1970 || last.seq), writeX };
  }
}
