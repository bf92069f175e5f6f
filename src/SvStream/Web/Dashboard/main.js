/** @import { Health, View } from "./api.js" */
import { connect } from "./connection.js";
import { el, update } from "./dom.js";
import { clock, count } from "./format.js";
import { listenToKeys } from "./keyboard.js";
import { alertsView } from "./views/alerts.js";
import { basketView } from "./views/basket.js";
import { healthView } from "./views/health.js";
import { overviewView } from "./views/overview.js";
import { symbolView } from "./views/symbol.js";

/**
 * The page at #/ROUTE/NAME. `open` gets the name, and a function that asks for a refresh at once.
 * @type {{route: string, label?: string, open: (name: string, refresh: () => void) => View}[]}
 */
const PAGES = [
  { route: "", label: "Overview", open: overviewView },
  { route: "symbol", open: symbolView },
  { route: "baskets", label: "Baskets", open: basketView },
  { route: "alerts", label: "Alerts", open: alertsView },
  { route: "health", label: "Health", open: healthView },
];

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Health | undefined} */
let health;

/** @type {View | undefined} */
let view;
let page = PAGES[0];
let heard = "";
let connected = true;
let refreshing = false;
let wanted = false;

async function refresh() {
  wanted = true;
  if (refreshing) {
    return;
  }
  refreshing = true;
  try {
    while (wanted && health && !document.hidden) {
      wanted = false;
      await view?.refresh(health);
    }
  } catch (error) {
    // A request fails when the service goes away, which the connection reports. Any other error is a bug.
    if (!(error instanceof DOMException || (error instanceof TypeError && /fetch|load|network/i.test(error.message)))) {
      throw error;
    }
  } finally {
    refreshing = false;
  }
}

/** @returns {[tone: string, label: string, banner: string]} */
function condition() {
  if (!connected) {
    return ["lost", "Disconnected", `Disconnected${heard && `, with figures as of ${heard} UTC`}. Reconnecting…`];
  }
  if (!health) {
    return ["", "Connecting", ""];
  }
  if (health.waiting) {
    return ["behind", "Not ready", `The service is not ready: ${health.waiting}.`];
  }
  return health.live ? ["live", "Live", ""] : ["behind", "Catching up", ""];
}

function scope() {
  if (!health?.partitions) {
    return "";
  }
  const held = health.partitions.map(({ partition }) => partition);
  return (
    `${health.instance} · ${held.length ? `partition${held.length > 1 ? "s" : ""}` : "no partitions"} ` +
    held.join(", ")
  );
}

function drawFrame() {
  const [tone, label, banner] = condition();
  const firing = health?.firing ?? 0;
  document.body.dataset.connection = tone;
  document.title = `${firing ? `(${firing}) ` : ""}${view?.title} · StreamSv`;
  update(byId("connection"), label);
  update(byId("scope"), scope());
  update(byId("banner"), banner);
  byId("banner").hidden = !banner;
  update(
    byId("nav"),
    PAGES.filter((each) => each.label && (each.route !== "baskets" || each === page || health?.baskets)).map((each) =>
      el(
        "a",
        { href: `#/${each.route}`, "aria-current": each === page && "page" },
        each.label,
        each.route === "alerts" && firing > 0 && el("span", "badge", count(firing)),
      ),
    ),
  );
}

/** @param {string} text */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function navigate() {
  const [route, ...name] = location.hash.slice(2).split("/");
  page = PAGES.find((each) => each.route === route) ?? PAGES[0];
  view?.dispose?.();
  view = page.open(decode(name.join("/")), refresh);
  byId("view").replaceChildren(view.element);
  drawFrame();
  refresh();
}

addEventListener("hashchange", () => {
  navigate();
  byId("view").focus();
  scrollTo(0, 0);
});
listenToKeys();
navigate();
connect(
  (latest) => {
    [health, connected, heard] = [latest, true, clock(new Date().toISOString())];
    drawFrame();
    refresh();
  },
  () => {
    connected = false;
    drawFrame();
  },
);
