"use strict";

/**
 * @typedef {[number, number]} Xy
 * @typedef {"straight" | "detour" | "raised"} Way
 * @typedef {{mark: boolean, pierce: Xy, air: string, way: Way, cut: string, leads: string, held: string,
 *   tipping: string, arrow: {at: Xy, heading: Xy} | null}} Step
 * @typedef {{message: string, advice: string, place: Xy | null, whereabouts: string | null,
 *   layer: string | null}} Notice
 * @typedef {{title: string, bounds: [number, number, number, number], sheet: string, parts: string[],
 *   drawn: string, webs: string, steps: Step[], start: Xy, home: string, home_way: Way, figures: [string, string][],
 *   heading: [string, string][], left_out: string, steps_done: number, units: "mm" | "inch",
 *   refusal: Notice | null, warnings: Notice[], others_warned: number}} Job
 * @typedef {Record<Way | "cut" | "mark" | "lead" | "held" | "tipping" | "pierce", Path2D>} Batch
 */

/** Steps are drawn this many at a time, which keeps 10,000 contours to a few hundred calls. */
const BATCH = 100;
/** Beyond this many steps, dragging moves the finished picture, and it is redrawn at rest. */
const HEAVY = 1500;
/** Warnings that fit on the printed page. */
const PRINTED = 4;
/** Pixels from an arrow's tip to its tail. */
const ARROW = 7;
/** The most pixels that the scale takes. */
const SCALE = 140;
/** A press that moves by fewer pixels is a click. */
const CLICK = 5;
const INCH = 25.4;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`no element ${id}`);
  return found;
}

/** @type {Job} */
let job = JSON.parse(element("data", HTMLScriptElement).text);
const table = element("table", HTMLElement);
const canvas = element("sheet", HTMLCanvasElement);
const slider = element("step", HTMLInputElement);
const numbers = element("numbers", HTMLInputElement);
const playButton = element("play", HTMLButtonElement);
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** Pixels to a millimetre, and the pixel of the origin. */
let view = { scale: 1, x: 0, y: 0 };
let drawnView = view;
/** The whole job is in view, and stays so when the window changes. */
let isWhole = true;
let frame = 0;
let rest = 0;
let playing = 0;
/** What the editor has picked. */
let picked = new Path2D();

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
const inBatches = (count, make) => Array.from({ length: Math.ceil(count / BATCH) }, (_, i) => make(i * BATCH));
const pathsOfJob = () => ({
  batches: inBatches(job.steps.length, (from) => batch(from, from + BATCH)),
  parts: inBatches(job.parts.length, (from) => new Path2D(job.parts.slice(from, from + BATCH).join(""))),
  sheet: new Path2D(job.sheet),
  drawn: new Path2D(job.drawn),
  webs: new Path2D(job.webs),
  leftOut: new Path2D(job.left_out),
});
/** @type {ReturnType<typeof pathsOfJob>} */
let paths;

/** @type {() => Notice[]} */
const notices = () => (job.refusal ? [job.refusal, ...job.warnings] : job.warnings);
/** @type {(name: string) => string} */
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
/** @type {(place: Xy) => Xy} */
const onScreen = ([x, y]) => [view.x + x * view.scale, view.y - y * view.scale];

/** @type {(all: Path2D[], style: string, width: number, dashes?: number[]) => void} */
function stroke(all, style, width, dashes = []) {
  pen.strokeStyle = style;
  pen.lineWidth = width / view.scale;
  pen.setLineDash(dashes.map((length) => length / view.scale));
  all.forEach((path) => pen.stroke(path));
}

/**
 * The direction of each step that is done, at one size whatever the zoom.
 * @type {(done: number) => Path2D}
 */
function arrows(done) {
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

/** @type {(done: number) => void} */
function drawSheet(done) {
  pen.lineCap = pen.lineJoin = "round";
  pen.fillStyle = "#f4f1ea";
  pen.fill(paths.sheet);
  stroke([paths.sheet], "#a39c8b", 1);
  pen.fillStyle = colour("part");
  paths.parts.forEach((path) => pen.fill(path, "evenodd"));
  stroke([paths.drawn], colour("cut"), 1.3);

  const whole = Math.floor(done / BATCH);
  const shown = [...paths.batches.slice(0, whole), batch(whole * BATCH, done)];
  // Lines thin out where the whole of a crowded sheet is in view.
  const [left, bottom, right, top] = job.bounds;
  const spacing = view.scale * Math.sqrt(((right - left) * (top - bottom)) / (job.steps.length + 1));
  const weight = Math.min(1, Math.max(0.4, spacing / 40));
  pen.fillStyle = colour("tipping");
  shown.forEach((b) => pen.fill(b.tipping));
  stroke([paths.leftOut], colour("left-out"), 1.3, [4, 4]);
  stroke([picked], colour("picked"), 9);
  stroke(shown.map((b) => b.held), colour("held"), 6 * weight);
  stroke(shown.map((b) => b.straight), colour("air"), 1.4 * weight, weight < 0.5 ? [] : [6, 4]);
  stroke(shown.map((b) => b.detour), colour("air"), 2.2 * weight);
  stroke(shown.map((b) => b.raised), colour("alarm"), 3, [8, 7]);
  if (weight >= 0.5) stroke([arrows(done)], colour("cut"), 1.4 * weight);
  stroke(shown.map((b) => b.cut), colour("cut"), 1.4 * weight);
  stroke(shown.map((b) => b.mark), colour("mark"), 2 * weight, [0.5, 4]);
  stroke(shown.map((b) => b.lead), colour("lead"), 1.8 * weight);
  stroke([paths.webs], colour("web"), 7 * weight);
  stroke(shown.map((b) => b.pierce), colour("lead"), 6 * weight);
  if (done > 0 && done < job.steps.length) stroke([batch(done - 1, done).cut], colour("cut"), 4);
}

/** @type {(done: number) => void} */
function drawLabels(done) {
  /** @type {(at: Xy) => boolean} */
  const visible = ([x, y]) => x > -20 && y > -20 && x < table.clientWidth + 20 && y < table.clientHeight + 20;
  const [startX, startY] = onScreen(job.start);
  pen.fillStyle = "black";
  if (!job.refusal) pen.fillRect(startX - 4, startY - 4, 8, 8);
  pen.setLineDash([]);
  pen.font = "600 11px system-ui, sans-serif";
  pen.strokeStyle = "white";
  pen.lineWidth = 3;
  // A number is left out where an earlier one stands, and more appear on zooming in.
  const cell = job.steps.length > 200 ? 56 : 18;
  /** @type {Set<string>} */
  const taken = new Set();
  job.steps.slice(0, numbers.checked ? done : 0).forEach((step, i) => {
    const [x, y] = onScreen(step.pierce);
    const key = `${Math.round(x / cell)} ${Math.round(y / cell)}`;
    if (!visible([x, y]) || taken.has(key)) return;
    taken.add(key);
    pen.strokeText(`${job.steps_done + i + 1}`, x + 5, y - 5);
    pen.fillText(`${job.steps_done + i + 1}`, x + 5, y - 5);
  });
  pen.strokeStyle = pen.fillStyle = colour("alarm");
  notices().forEach((notice, i) => {
    const at = notice.place && onScreen(notice.place);
    if (!at || !visible(at)) return;
    const radius = notice === job.refusal ? 26 : 13;
    pen.lineWidth = radius / 7;
    pen.beginPath();
    pen.arc(at[0], at[1], radius, 0, 2 * Math.PI);
    pen.stroke();
    pen.fillText(`!${i + 1}`, at[0] + radius + 2, at[1] + radius);
  });
}

/**
 * A bar of a round length, which stays true on paper of any size.
 * @type {() => void}
 */
function drawScale() {
  const unit = job.units === "inch" ? INCH : 1;
  const most = SCALE / view.scale / unit;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((times) => times * power <= most) ?? 1);
  const [x, y, width] = [14, table.clientHeight - 12, length * unit * view.scale];
  const text = `${Number(length.toPrecision(1))} ${job.units === "inch" ? "in" : "mm"}`;
  pen.fillStyle = "#ffffffcc";
  pen.fillRect(x - 6, y - 16, width + pen.measureText(text).width + 20, 24);
  pen.strokeStyle = pen.fillStyle = colour("cut");
  pen.lineWidth = 1.5;
  pen.stroke(new Path2D(`M${x} ${y - 7}v7h${width}v-7`));
  pen.fillText(text, x + width + 8, y);
}

/** @type {(ratio?: number) => void} */
function draw(ratio = devicePixelRatio) {
  const done = slider.valueAsNumber;
  element("count", HTMLElement).textContent = `${job.steps_done + done} of ${job.steps_done + job.steps.length}`;
  canvas.width = table.clientWidth * ratio;
  canvas.height = table.clientHeight * ratio;
  canvas.style.transform = "";
  drawnView = view;
  pen.setTransform(view.scale * ratio, 0, 0, -view.scale * ratio, view.x * ratio, view.y * ratio);
  drawSheet(done);
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  drawLabels(done);
  drawScale();
}

/** @type {() => void} */
function redraw() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => draw());
}

/* exported highlight */
/** @type {(path: string) => void} */
function highlight(path) {
  picked = new Path2D(path);
  redraw();
}

/** @type {(next: typeof view) => void} */
function panTo(next) {
  view = next;
  isWhole = false;
  if (job.steps.length <= HEAVY) return redraw();
  const zoom = view.scale / drawnView.scale;
  canvas.style.transform = `matrix(${zoom},0,0,${zoom},${view.x - drawnView.x * zoom},${view.y - drawnView.y * zoom})`;
  clearTimeout(rest);
  rest = setTimeout(redraw, 150);
}

/** @type {(box: Job["bounds"]) => void} */
function show(box) {
  const [left, bottom, right, top] = box;
  isWhole = box === job.bounds;
  const [width, height] = [table.clientWidth, table.clientHeight];
  const scale = 0.92 * Math.min(width / (right - left), height / (top - bottom));
  view = { scale, x: (width - (left + right) * scale) / 2, y: (height + (bottom + top) * scale) / 2 };
  draw();
}

/** @type {(on: boolean) => void} */
function play(on) {
  clearInterval(playing);
  playing = 0;
  playButton.textContent = on ? "Pause" : "Play";
  if (!on) return;
  if (slider.valueAsNumber === job.steps.length) slider.valueAsNumber = 0;
  // The whole job takes about twenty seconds, however large.
  const pause = Math.min(400, Math.max(50, 20000 / job.steps.length));
  playing = setInterval(() => {
    slider.valueAsNumber += Math.max(1, Math.round((job.steps.length * pause) / 20000));
    if (slider.valueAsNumber === job.steps.length) play(false);
    redraw();
  }, pause);
}

/**
 * Names come from files, so text is only ever added as text.
 * @type {(parent: HTMLElement, tag: string, text?: string) => HTMLElement}
 */
function append(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

/** @type {() => void} */
function fillPanel() {
  const count = job.warnings.length;
  const all = notices();
  document.title = `${job.title} - dxf2nc`;
  document.body.classList.toggle("refused", job.refusal !== null);
  document.body.classList.toggle("warned", !job.refusal && count + job.others_warned > 0);
  ["figures", "notices", "more"].forEach((id) => element(id, HTMLElement).replaceChildren());
  element("title", HTMLElement).textContent = job.title;
  const others = job.others_warned > 1 ? `${job.others_warned} other sheets have` : "another sheet has";
  const own = count ? `Read ${count} warning${count > 1 ? "s" : ""} before cutting` : "Ready to load, with no warnings";
  const ofOrder = count ? `${own}; ${others} warnings too` : `This sheet is sound, but ${others} warnings`;
  const ready = job.others_warned ? ofOrder : own;
  element("verdict", HTMLElement).textContent = job.refusal ? "Refused: no program was written" : ready;
  for (const [topic, text] of [...job.heading, ...job.figures]) {
    append(element("figures", HTMLElement), "dt", topic);
    append(element("figures", HTMLElement), "dd", text);
  }
  if (all.length > PRINTED) element("more", HTMLElement).textContent = `and ${all.length - PRINTED} more: see the preview`;
  all.forEach(({ message, advice, place, whereabouts, layer }, i) => {
    const item = append(element("notices", HTMLElement), "li");
    item.classList.toggle("unprinted", i >= PRINTED);
    const button = append(item, "button");
    append(button, "b", `!${i + 1} `);
    append(button, "span", message.charAt(0).toUpperCase() + message.slice(1));
    const where = [whereabouts && `${whereabouts}.`, layer && `Layer "${layer}".`];
    append(button, "small", [...where, advice].filter(Boolean).join(" "));
    button.toggleAttribute("disabled", !place);
    const reach = Math.min(25, (job.bounds[2] - job.bounds[0]) / 6);
    if (place) button.onclick = () => show([place[0] - reach, place[1] - reach, place[0] + reach, place[1] + reach]);
  });
}

/**
 * Shows a job. The view stays, unless the job has another size or place.
 * @type {(next: Job) => void}
 */
function load(next) {
  const size = Math.max(next.bounds[2] - next.bounds[0], next.bounds[3] - next.bounds[1]);
  const keepsView = next !== job && next.bounds.every((side, i) => Math.abs(side - job.bounds[i]) < size / 20);
  job = next;
  paths = pathsOfJob();
  picked = new Path2D();
  play(false);
  slider.max = `${job.steps.length}`;
  slider.value = slider.max;
  fillPanel();
  if (keepsView && !isWhole) draw();
  else show(job.bounds);
}

/** @param {PointerEvent} down */
table.onpointerdown = (down) => {
  const from = view;
  table.setPointerCapture(down.pointerId);
  table.onpointermove = (move) => panTo({ scale: from.scale, x: from.x + move.clientX - down.clientX, y: from.y + move.clientY - down.clientY });
  table.onpointerup = (up) => {
    if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) >= CLICK) return;
    const corner = table.getBoundingClientRect();
    const place = [(up.clientX - corner.left - view.x) / view.scale, (view.y - up.clientY + corner.top) / view.scale];
    table.dispatchEvent(new CustomEvent("pick", { detail: place }));
  };
};
table.onlostpointercapture = () => (table.onpointermove = null);
table.addEventListener("wheel", (wheel) => {
  wheel.preventDefault();
  const zoom = Math.min(wheel.deltaY < 0 ? 1.25 : 0.8, 2000 / view.scale);
  const corner = table.getBoundingClientRect();
  const [x, y] = [wheel.clientX - corner.left, wheel.clientY - corner.top];
  panTo({ scale: view.scale * zoom, x: x + (view.x - x) * zoom, y: y + (view.y - y) * zoom });
}, { passive: false });
slider.oninput = () => {
  play(false);
  if (job.steps.length > HEAVY) redraw();
  else draw();
};
numbers.onchange = redraw;
playButton.onclick = () => play(!playing);
element("fit", HTMLElement).onclick = () => show(job.bounds);
new ResizeObserver(() => (isWhole ? show(job.bounds) : draw())).observe(table);
element("print", HTMLElement).onclick = () => print();
onbeforeprint = () => {
  play(false);
  slider.value = slider.max;
  show(job.bounds);
  draw(2.5);
};
load(job);
