// What the service answers. /openapi/v1.json describes the records in full.

/**
 * @typedef {object} Estimate
 * @property {string} symbol
 * @property {number} seq
 * @property {string?} time
 * @property {number?} close
 * @property {number?} return
 * @property {"warming" | "ok" | "flat"} status
 * @property {string[]} flags
 * @property {number?} logVariance
 * @property {number?} logVarianceSd
 * @property {number?} volatility
 * @property {number?} volatilityLow
 * @property {number?} volatilityHigh
 * @property {number?} annualized
 * @property {number?} nextVolatility
 * @property {{horizon: number, volatility: number?, valueAtRisk: number?, expectedShortfall: number?}[]} forecasts
 *
 * @typedef {Pick<Estimate, "seq" | "time" | "close" | "return" | "volatility" | "volatilityLow" | "volatilityHigh"
 *   | "annualized"> & {valueAtRisk: number?, parameterVersion: number}} PastBar
 *
 * @typedef {{id: string, symbol: string, seq: number, time: string?, kind: string, state: string, message: string}}
 *   Alert
 *
 * @typedef {object} Calibration
 * @property {string?} model
 * @property {number?} n
 * @property {Record<string, number>?} parameters
 * @property {Record<string, number?>?} standardErrors
 * @property {boolean} accepted
 * @property {string} reason
 * @property {number} parameterVersion
 * @property {number} seq
 *
 * @typedef {{n: number, hits: number, hitRate: number?, pitHistogram: number[]}} Coverage
 *
 * @typedef {object} Detail
 * @property {Estimate} latest
 * @property {PastBar[]} history
 * @property {string?} model
 * @property {Record<string, number>} parameters
 * @property {Calibration?} inForce
 * @property {Calibration[]} calibrations
 * @property {Alert[]} alerts
 * @property {Alert[]} firing
 * @property {Coverage} coverage
 *
 * @typedef {{latest: Estimate, change: number?, sparkline: (number | null)[], firing: Alert[]}} Row
 * @typedef {{total: number, rows: Row[]}} Overview
 *
 * @typedef {object} Health
 * @property {string} instance
 * @property {string?} waiting
 * @property {boolean} live
 * @property {{partition: number, lag: number?}[]?} partitions
 * @property {number?} lag
 * @property {number} ticks
 * @property {number?} ticksPerSecond
 * @property {number} bars
 * @property {number} baskets
 * @property {number} firing
 * @property {Record<Estimate["status"], number>} symbols
 * @property {Record<string, number>} rejects
 * @property {{accepted: number, rejected: number}} fits
 *
 * @typedef {object} View A page of the dashboard.
 * @property {string} title
 * @property {Element} element
 * @property {(health: Health) => Promise<void>} refresh Called about each second, and never twice at once.
 * @property {() => void} [dispose]
 */

const PATIENCE_MS = 10_000;

/**
 * Routes are relative, so that a proxy can serve the dashboard under a path of its own.
 * @param {string} route
 * @param {Record<string, string | number>} [query]
 * @returns {Promise<any>}
 */
export async function get(route, query = {}) {
  // The page's own address may hold a login, which fetch refuses.
  const url = new URL(route, location.origin + location.pathname);
  Object.entries(query).forEach(([name, value]) => url.searchParams.set(name, String(value)));
  const response = await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (!response.ok) {
    throw new DOMException(`${route} answered ${response.status}`, "NetworkError");
  }
  return response.json();
}
