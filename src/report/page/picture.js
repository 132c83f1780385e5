// Draws one job: its sheet, its parts, and as much of its route as the player has reached.
import { INCH, colour, element, penOf } from "dom";
import { beginInMillimetres, board, drawRulers, fit, hooks, onScreen, view } from "view";

/**
 * @import {Box, Xy} from "view"
 * @typedef {"straight" | "detour" | "raised"} Way
 * @typedef {{mark: boolean, pierce: Xy, air: string, way: Way, cut: string, leads: string, held: string,
 *   tipping: string, arrow: {at: Xy, heading: Xy} | null}} Step
 * @typedef {{kind: string, message: string, advice: string, place: Xy | null, whereabouts: string | null,
 *   layer: string | null, drawn?: {at: Xy, drawing?: string}}} Notice
 * @typedef {{title: string, bounds: Box, sheet: string, parts: string[], holes: string, drawn: string, webs: string,
 *   steps: Step[], start: Xy, home: string, home_way: Way, figures: [string, string][], heading: [string, string][],
 *   left_out: string, steps_done: number, units: "mm" | "inch", refusal: Notice | null, warnings: Notice[],
 *   others_warned: number}} Job
 * @typedef {{holes: Path2D, parts: Path2D}} Unrouted Parts that have their places, and no route yet.
 * @typedef {Record<Way | "cut" | "mark" | "lead" | "held" | "tipping" | "pierce", Path2D>} Batch
 */

/** Steps are drawn this many at a time, which keeps 10,000 contours to a few hundred calls. */
const BATCH = 100;
/** Beyond this many steps, panning moves the finished picture, and it is redrawn at rest. */
const HEAVY = 1500;
/** Milliseconds without a move that count as rest. */
const REST = 150;
/** Pixels from an arrow's tip to its tail. */
const ARROW = 7;
/** More circles for one kind of warning would hide the parts. */
const MOST_CIRCLES = 12;

/** @type {Job} */
export const NO_JOB = {
  ...{ title: "", bounds: [0, 0, 1000, 500], sheet: "", parts: [], holes: "", drawn: "", webs: "", left_out: "" },
  ...{ steps: [], steps_done: 0, start: [0, 0], home: "", home_way: "straight", figures: [], heading: [] },
  ...{ units: "mm", refusal: null, warnings: [], others_warned: 0 },
};

const canvas = element("picture", HTMLCanvasElement);
const pen = penOf(canvas);
const showsNumbers = element("show-numbers", HTMLInputElement);
const showsRoute = element("show-route", HTMLInputElement);
const showsTipping = element("show-tipping", HTMLInputElement);

export let job = NO_JOB;
/** How many of its steps are drawn. */
let done = 0;
let paths = pathsOfJob(null);
let highlighted = new Path2D();
let drawnView = { ...view };
let frame = 0;
let resting = 0;

/** @type {(from: number, to: number) => Batch} */
function batch(from, to) {
  const data = { cut: "", mark: "", lead: "", straight: "", detour: "", raised: "", held: "", tipping: "", pierce: "" };
  job.steps.slice(from, to).forEach((step, i) => {
    data[step.mark ? "mark" : "cut"] += step.cut;
    data.lead += step.leads;
    data[step.way] += step.air;
    data.held += step.held;
    data.tipping += step.tipping;
    data.pierce += `M${step.pierce}h.001`;
    if (from + i + 1 === job.steps.length) data[job.home_way] += job.home;
  });
  return /** @type {Batch} */ (Object.fromEntries(Object.entries(data).map(([kind, path]) => [kind, new Path2D(path)])));
}

/** @type {<T>(count: number, make: (from: number) => T) => T[]} */
function inBatches(count, make) {
  return Array.from({ length: Math.ceil(count / BATCH) }, (_, i) => make(i * BATCH));
}

/** @param {Unrouted | null} unrouted */
function pathsOfJob(unrouted) {
  const parts = inBatches(job.parts.length, (from) => new Path2D(job.parts.slice(from, from + BATCH).join("")));
  return {
    batches: inBatches(job.steps.length, (from) => batch(from, from + BATCH)),
    parts: unrouted ? [unrouted.parts] : parts,
    holes: unrouted?.holes ?? new Path2D(job.holes),
    drawn: unrouted?.parts ?? new Path2D(job.drawn),
    sheet: new Path2D(job.sheet),
    webs: new Path2D(job.webs),
    leftOut: new Path2D(job.left_out),
  };
}

/** @type {(all: Path2D[], name: string, width: number, dashes?: number[]) => void} */
function stroke(all, name, width, dashes = []) {
  pen.strokeStyle = colour(name);
  pen.lineWidth = width / view.scale;
  pen.setLineDash(dashes.map((length) => length / view.scale));
  all.forEach((path) => pen.stroke(path));
}

/** @type {(all: Path2D[], name: string, rule?: CanvasFillRule) => void} */
function fill(all, name, rule = "nonzero") {
  pen.fillStyle = colour(name);
  all.forEach((path) => pen.fill(path, rule));
}

/**
 * The direction of each step that is done, at one size whatever the zoom.
 * @type {() => Path2D}
 */
function arrows() {
  const path = new Path2D();
  for (const { arrow } of job.steps.slice(0, done)) {
    if (!arrow) continue;
    const [x, y] = arrow.at;
    const [dx, dy] = arrow.heading.map((share) => (share * ARROW) / view.scale);
    path.moveTo(x - dx - dy / 2, y - dy + dx / 2);
    path.lineTo(x, y);
    path.lineTo(x - dx + dy / 2, y - dy - dx / 2);
  }
  return path;
}

/** @type {() => void} */
function drawMetal() {
  // With no sheet drawn, all round the parts is scrap.
  canvas.style.background = job.sheet || !paths.parts.length ? "" : colour("scrap");
  fill([paths.sheet], "scrap", "evenodd");
  stroke([paths.sheet], "edge", 1);
  fill([paths.holes], "hole");
  fill(paths.parts, "part", "evenodd");
  stroke([paths.drawn], "cut", 1);
  stroke([paths.leftOut], "quiet", 1.3, [4, 4]);
}

/** @type {() => void} */
function drawRoute() {
  const whole = Math.floor(done / BATCH);
  const batches = [...paths.batches.slice(0, whole), batch(whole * BATCH, done)];
  /** @type {(kind: keyof Batch) => Path2D[]} */
  const all = (kind) => batches.map((own) => own[kind]);
  // Lines thin out where the whole of a crowded sheet is in view.
  const [left, bottom, right, top] = job.bounds;
  const spacing = view.scale * Math.sqrt(((right - left) * (top - bottom)) / (job.steps.length + 1));
  const weight = Math.min(1, Math.max(0.4, spacing / 80));
  if (showsTipping.checked) fill(all("tipping"), "tipping");
  stroke([highlighted], "picked", 9);
  if (showsRoute.checked) {
    if (weight === 1) stroke(all("held"), "held", 5);
    stroke(all("straight"), "air", 1.2 * weight, weight < 0.5 ? [] : [6, 4]);
    stroke(all("detour"), "air", 2 * weight);
    if (weight >= 0.8) stroke([arrows()], "cut", 1.3 * weight);
  }
  stroke(all("raised"), "alarm", 3, [8, 7]);
  stroke(all("cut"), "cut", 1.4 * weight);
  stroke(all("mark"), "mark", 2 * weight, [0.5, 4]);
  stroke(all("lead"), "lead", 1.8 * weight);
  stroke([paths.webs], "web", 7 * weight);
  stroke(all("pierce"), "lead", 6 * weight);
  if (done > 0 && done < job.steps.length) stroke([batch(done - 1, done).cut], "cut", 4);
}

/** @type {(at: Xy) => boolean} */
const isInView = ([x, y]) => x > -20 && y > -20 && x < board.clientWidth + 20 && y < board.clientHeight + 20;

/**
 * A number is left out where an earlier one stands, and more appear on zooming in.
 * @type {() => void}
 */
function drawNumbers() {
  const cell = job.steps.length > 200 ? 30 : 14;
  /** @type {Set<string>} */
  const taken = new Set();
  pen.strokeStyle = "white";
  pen.lineWidth = 3;
  job.steps.slice(0, done).forEach((step, i) => {
    const [x, y] = onScreen(step.pierce);
    const [column, row] = [Math.round(x / cell), Math.round(y / cell)];
    if (!isInView([x, y]) || taken.has(`${column} ${row}`)) return;
    for (const across of [-1, 0, 1]) [-1, 0, 1].forEach((up) => taken.add(`${column + across} ${row + up}`));
    pen.strokeText(`${job.steps_done + i + 1}`, x + 5, y - 5);
    pen.fillText(`${job.steps_done + i + 1}`, x + 5, y - 5);
  });
}

/**
 * The refusal, and then the warnings of each kind together. Each notice has its place among them all.
 * @type {(job: Job) => {notice: Notice, number: number}[][]}
 */
export function noticesByKind({ refusal, warnings }) {
  /** @type {Map<string, {notice: Notice, number: number}[]>} */
  const kinds = new Map();
  (refusal ? [refusal, ...warnings] : warnings).forEach((notice, number) => {
    const kind = notice === refusal ? "" : notice.kind;
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)?.push({ notice, number });
  });
  return [...kinds.values()];
}

/**
 * One circle stands for all the places of its kind that are close to it. More appear on zooming in.
 * @type {() => void}
 */
function circleNotices() {
  pen.strokeStyle = pen.fillStyle = colour("alarm");
  noticesByKind(job).forEach((kind, i) => {
    /** @type {Xy[]} */
    const circled = [];
    for (const { notice } of kind) {
      const at = notice.place && onScreen(notice.place);
      const radius = notice === job.refusal ? 26 : 11;
      if (!at || !isInView(at) || circled.some(([x, y]) => Math.hypot(x - at[0], y - at[1]) < 3 * radius)) continue;
      if (circled.push(at) > MOST_CIRCLES) break;
      pen.lineWidth = radius / 7;
      pen.beginPath();
      pen.arc(at[0], at[1], radius, 0, 2 * Math.PI);
      pen.stroke();
      pen.fillText(`!${i + 1}`, at[0] + radius + 2, at[1] + radius);
    }
  });
}

/** @type {(ratio?: number) => void} */
export function draw(ratio = devicePixelRatio) {
  canvas.style.transform = "";
  drawnView = { ...view };
  beginInMillimetres(pen, ratio);
  drawMetal();
  drawRoute();
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.setLineDash([]);
  pen.font = "600 11px system-ui, sans-serif";
  pen.fillStyle = "black";
  const [startX, startY] = onScreen(job.start);
  if (job.steps.length) pen.fillRect(startX - 4, startY - 4, 8, 8);
  if (showsNumbers.checked) drawNumbers();
  circleNotices();
  if (job.units === "inch") drawRulers(pen, INCH, "in");
  else drawRulers(pen, 1, "mm");
}

/** @type {() => void} */
function redraw() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => draw());
}

/** @type {(steps: number) => void} */
export function drawUpTo(steps) {
  done = steps;
  if (job.steps.length > HEAVY) redraw();
  else draw();
}

/** @type {(path: string) => void} */
export function highlight(path) {
  highlighted = new Path2D(path);
  redraw();
}

/**
 * The legend names only what the picture has.
 * @type {() => void}
 */
function trimLegend() {
  /** @type {(has: (step: Step) => unknown) => boolean} */
  const any = (has) => job.steps.some(has);
  const isDrawn = {
    air: job.steps.length > 0,
    lead: job.steps.length > 0,
    detour: job.home_way === "detour" || any(({ way }) => way === "detour"),
    raised: job.home_way === "raised" || any(({ way }) => way === "raised"),
    held: any(({ held }) => held),
    mark: any(({ mark }) => mark),
    tipping: any(({ tipping }) => tipping),
    web: job.webs !== "",
    "left-out": job.left_out !== "",
  };
  for (const [name, isThere] of Object.entries(isDrawn)) {
    document.querySelector(`#legend .${name}`)?.closest("li")?.toggleAttribute("hidden", !isThere);
  }
}

/**
 * Shows a whole job. The view stays, unless the job has another size or place.
 * @type {(next: Job, unrouted?: Unrouted | null) => void}
 */
export function showPicture(next, unrouted = null) {
  const size = Math.max(next.bounds[2] - next.bounds[0], next.bounds[3] - next.bounds[1]);
  const isAlike = job !== NO_JOB && next.bounds.every((side, i) => Math.abs(side - job.bounds[i]) < size / 20);
  const keepsView = isAlike && view.fitted !== job.bounds;
  [job, done, highlighted] = [next, next.steps.length, new Path2D()];
  paths = pathsOfJob(unrouted);
  trimLegend();
  if (keepsView) draw();
  else fit(job.bounds);
}

hooks.changed.push((isPanning) => {
  if (!isPanning) return draw();
  if (job.steps.length <= HEAVY) return redraw();
  const zoom = view.scale / drawnView.scale;
  canvas.style.transform = `matrix(${zoom},0,0,${zoom},${view.x - drawnView.x * zoom},${view.y - drawnView.y * zoom})`;
  clearTimeout(resting);
  resting = setTimeout(redraw, REST);
});
showsNumbers.onchange = showsRoute.onchange = showsTipping.onchange = redraw;
element("fit").onclick = () => fit(job.bounds);
