"use strict";
// This runs after the preview's script, and shows each planning through it.
/* global element, append, load, table, job, view, onScreen, INCH, highlight, restarting, offerRestarts, leaveRestart */

/**
 * @typedef {{bounds: [number, number, number, number], centre: Xy, length: number}} Likeness
 * @typedef {"leave-out" | "mark" | "sheet" | "enter" | "tab"} EditAction
 * @typedef {{action: EditAction, at?: Xy, contour: Likeness}} Edit
 * @typedef {{kind: keyof typeof OFFERS, path: string, contour: Likeness, placement?: number[]}} Target
 * @typedef {{layer: string, colour: string, rgb: number[], action: string, reason: string | null}} Pen
 * @typedef {{job: Job, pens: Pen[], targets: Target[], frame: {unit: number, shift: Xy} | null,
 *   fixes: {label: string, change: object}[][], number?: number}} Sheet
 * @typedef {"same" | "other" | "missing"} OnDisk
 * @typedef {{number: number, sheets: Sheet[], programs: string[], on_disk: OnDisk, can_save: boolean,
 *   post: string | null, process: (Record<string, number> & {material: string | null}) | null,
 *   layout: {stock_mm: Xy, gap_mm: number, margin_mm: number, sheets: number} | null, failure: string | null,
 *   cutting: {number: number, is_cut: boolean, holds: string}[], drop_replaced_another: boolean}} Plan
 * @typedef {{drawing: string, options: {flag: string, value: string, is_offered: boolean}[], edits: Edit[],
 *   can_undo: boolean, is_saved: boolean, post: string | null, material: string | null, posts: string[],
 *   materials: string[], has_stock: boolean, is_order: boolean, quantities: {name: string, copies: string}[]}} Draft
 * @typedef {{problem?: string, done?: string, warnings?: string[], draft?: Draft, plan?: Plan,
 *   is_current?: boolean, on_disk?: OnDisk, is_saved?: boolean, has_job_file?: boolean, picture?: Sheet,
 *   program?: string, written?: WrittenProgram[]}} Answer
 */

/**
 * What each kind of path is called, and the edits that it takes.
 * @satisfies {Record<string, {name: string, edits: [EditAction, string][]}>}
 */
const OFFERS = {
  outline: { name: "Part", edits: [["enter", "Enter here"], ["tab", "Add a tab here"], ["leave-out", "Leave this part out"], ["mark", "Mark it instead"], ["sheet", "This is the sheet"]] },
  hole: { name: "Hole", edits: [["enter", "Enter here"], ["leave-out", "Leave this hole out"], ["mark", "Mark it instead"]] },
  slit: { name: "Open path", edits: [["leave-out", "Leave it out"], ["mark", "Mark it instead"]] },
  divider: { name: "Dividing line", edits: [["leave-out", "Leave this line out"], ["mark", "Mark this line"]] },
  mark: { name: "Mark", edits: [["leave-out", "Leave it out"]] },
  sheet: { name: "Sheet", edits: [] },
  "left-out": { name: "Left out", edits: [] },
};
/** How the list of changes names each edit, and how the menu takes it back. */
const EDIT_WORDS = {
  "leave-out": ["Left out", "Put it back"],
  mark: ["Made a mark", "Cut it again"],
  sheet: ["Made the sheet", "It is not the sheet"],
  enter: ["Entry fixed", "Enter anywhere"],
  tab: ["Tab added", "Remove the last tab"],
};
/** Pixels within which a click picks a line. The narrowest that hits decides. */
const REACHES = [2, 4, 7, 11];
/** Milliseconds between the calls that keep the server running, and that look for changes on the disk. */
const HEARTBEAT = 1000;
/** The figures that are repeated above the choices, since a wrong size shows there first. */
const GIST = ["job", "sheet", "time"];
const HINTS = {
  asDrawn: "Click a contour to change it, or a cut to restart there.",
  copies: "Click a contour to change it on every copy, or a cut to restart there.",
  several: "Click a cut to restart there. To change a contour, open its drawing alone.",
};
/** Warnings that get buttons; one button settles all of a kind. */
const MOST_WITH_FIXES = 30;

const menu = element("menu", HTMLElement);
const said = element("said", HTMLElement);
const disk = element("disk", HTMLElement);
const sheetChooser = element("sheets", HTMLSelectElement);
const saveButton = element("save", HTMLButtonElement);
const undoButton = element("undo", HTMLButtonElement);
const fields = /** @type {NodeListOf<HTMLInputElement | HTMLSelectElement>} */ (document.querySelectorAll("[data-flag]"));
const probe = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @type {Draft | undefined} */
let draft;
/** @type {Plan | undefined} */
let plan;
/** Counts the requests for a planning, so that only the newest is shown. */
let asked = 0;
/** Changes go to the server one at a time, in order. */
let queue = Promise.resolve();
/** The newest request for a planning, until it has been shown. */
let refreshing = Promise.resolve();
/** A change or a planning is under way, so what the page shows is not yet the job. */
let isBehind = true;
/** The last thing that was typed was refused, and so must not be taken as saved. */
let wasRefused = false;
/** The programs can be saved, and the job file cannot. */
let cannotStore = false;

/** @type {() => Sheet | undefined} */
const sheet = () => plan?.sheets[Math.max(0, sheetChooser.selectedIndex)];
/** @type {(text: string) => string} */
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @type {(path: string, body: object) => Promise<Answer>} */
async function ask(path, body) {
  try {
    return await (await fetch(path + location.search, { method: "POST", body: JSON.stringify(body) })).json();
  } catch {
    return { problem: "the editor has ended, and nothing more can be saved. Drop the drawing on its icon again." };
  }
}

/** @type {(answer: Answer) => void} */
function tell({ problem, done, warnings = [] }) {
  const lines = [problem ?? done ?? [], warnings].flat();
  said.textContent = lines.map(sentence).join("\n");
  said.className = problem || warnings.length ? "alarm" : "";
  said.hidden = !lines.length;
}

/** @type {(parent: HTMLElement, label: string, act: () => void) => HTMLElement} */
function addButton(parent, label, act) {
  const button = append(parent, "button", label);
  button.onclick = act;
  return button;
}

/** @type {(state: string, text: string) => void} */
function showStatus(state, text) {
  disk.className = state;
  disk.textContent = text;
  document.body.classList.toggle("busy", state === "planning");
  // A click that ends the typing in a box starts a planning, and must still find Save ready.
  saveButton.disabled = state === "restart" || (state !== "planning" && !plan?.can_save);
  // A warning's buttons speak of the job that is on its way out.
  document.querySelectorAll(".fixes button").forEach((button) => button.toggleAttribute("disabled", state === "planning"));
}

/** @type {(plan: Plan, draft: Draft) => void} */
function showDisk({ on_disk, programs, can_save }, { is_saved }) {
  if (restarting) return;
  const name = programs.length > 1 ? `The set of ${programs.length} programs from ${programs[0]}` : programs[0];
  if (can_save && !programs.length) {
    const surplus = "A program on disk is NOT wanted any more. Save puts it away.";
    showStatus(on_disk, on_disk === "other" ? surplus : "Every sheet is marked as cut, so there is nothing to load.");
  } else if (on_disk === "other") showStatus(on_disk, `${name} on disk is NOT this program. ${can_save ? "Save before you load it." : "Do not load it."}`);
  else if (on_disk === "missing") showStatus(on_disk, can_save ? `Not saved: ${name} is not on disk yet.` : "There is no program.");
  else if (is_saved) showStatus(on_disk, `Saved: ${name} on disk is this ${programs.length > 1 ? "job" : "program"}.`);
  else if (cannotStore) showStatus(on_disk, `Saved: ${name} on disk is this program. Your choices cannot be kept.`);
  else showStatus("missing", `${name} on disk is this program, but the job file is not saved.`);
}

/**
 * Asks for the job as it now is. It is planned again only if something has changed.
 * @type {() => Promise<void>}
 */
function refresh() {
  isBehind = true;
  refreshing = showView(++asked);
  return refreshing;
}

/** @type {(number: number) => Promise<void>} */
async function showView(number) {
  const answer = await ask("/view", { plan: plan?.number ?? 0 });
  if (number !== asked) return;
  // It was cancelled, perhaps from another page.
  if (!answer.problem && !answer.plan) return refresh();
  isBehind = false;
  if (!answer.plan || !answer.draft) return showStatus("other", sentence(answer.problem ?? ""));
  const isNew = answer.plan.number !== plan?.number;
  plan = { ...answer.plan, sheets: isNew || !plan ? answer.plan.sheets : plan.sheets };
  showDraft(answer.draft);
  if (isNew) showPlan(plan);
  showInForce(plan);
  showCutting(plan);
  showDisk(plan, answer.draft);
  if (answer.warnings?.length) tell({ warnings: answer.warnings });
}

/**
 * Holds the page against the disk, where CAD, another page or a drop may have changed any file.
 * @type {() => Promise<void>}
 */
async function check() {
  if (isBehind) return;
  const number = asked;
  const answer = await ask("/state", { plan: plan?.number ?? 0 });
  if (number !== asked) return;
  if (answer.problem) return showStatus("other", sentence(answer.problem));
  if (answer.is_current && answer.on_disk && plan && draft && answer.is_saved === draft.is_saved) {
    plan.on_disk = answer.on_disk;
    return showDisk(plan, draft);
  }
  if (!restarting) showStatus("planning", "Planning…");
  await refresh();
}

/** @type {(body: object) => void} */
function change(body) {
  closeMenu();
  leaveRestart();
  asked += 1;
  isBehind = true;
  showStatus("planning", "Planning…");
  queue = queue.then(async () => {
    const answer = await ask("/change", body);
    wasRefused = Boolean(answer.problem);
    // The file and the line mean nothing to someone who has only typed in a box.
    tell({ problem: answer.problem?.replace(/^.*?, line \d+: /, "") });
    if (answer.draft) showDraft(answer.draft);
    refresh();
  });
}

/**
 * Sends a request that concerns the planning on the screen, once every change has been planned and shown.
 * @type {(path: string, body?: object) => Promise<void>}
 */
async function write(path, body = {}) {
  closeMenu();
  while (isBehind) {
    await queue;
    await refreshing;
  }
  if (wasRefused) return;
  asked += 1;
  isBehind = true;
  const sent = ask(path, { plan: plan?.number ?? 0, ...body }).then((answer) => {
    cannotStore = answer.has_job_file === false;
    tell(answer);
    refresh();
  });
  queue = queue.then(() => sent);
}

/** @type {(select: HTMLSelectElement, names: string[], chosen: string) => void} */
function fillChooser(select, names, chosen) {
  select.replaceChildren(...[...new Set([...names, chosen])].map((name) => new Option(name || "choose one", name)));
  select.value = chosen;
}

/** @type {(next: Draft) => void} */
function showDraft(next) {
  draft = next;
  undoButton.disabled = !next.can_undo;
  for (const field of fields) {
    const isBeingTyped = field === document.activeElement && field instanceof HTMLInputElement && field.value !== field.defaultValue;
    const value = next.options.find(({ flag }) => flag === field.dataset.flag)?.value ?? "";
    if (!isBeingTyped) field.value = value;
    if (field instanceof HTMLInputElement) field.defaultValue = value;
  }
  fillChooser(element("post", HTMLSelectElement), next.posts, next.post ?? "");
  fillChooser(element("material", HTMLSelectElement), next.materials, next.material ?? "none");
  showQuantities(next);

  const list = element("edits", HTMLElement);
  list.replaceChildren();
  /** @type {(text: string, undoing: object | null) => void} */
  const row = (text, undoing) => {
    const item = append(list, "li");
    append(item, "span", text);
    if (undoing) addButton(item, "Remove", () => change(undoing));
  };
  for (const { flag, value, is_offered } of next.options) {
    const isAField = (flag === "copies" && next.has_stock) || [...fields].some((field) => field.dataset.flag === flag);
    if (!isAField) row(`${sentence(flag)}: ${value}`, is_offered ? { do: "set", values: [[flag, ""]] } : null);
  }
  next.edits.forEach(({ action, at, contour }, number) => {
    const [x, y] = (at ?? contour.centre).map((value) => Number(value.toPrecision(4)));
    row(`${EDIT_WORDS[action][0]} at ${x}, ${y}`, { do: "remove-edit", number });
  });
  element("changes", HTMLElement).hidden = !list.children.length;
}

/** @type {(draft: Draft) => void} */
function showQuantities({ has_stock, is_order, quantities }) {
  const list = element("quantities", HTMLElement);
  element("choices", HTMLElement).classList.toggle("has-stock", has_stock);
  const hint = has_stock ? HINTS.copies : HINTS.asDrawn;
  element("hint", HTMLElement).textContent = `${is_order ? HINTS.several : hint} Drag to move, scroll to zoom.`;
  const names = JSON.stringify(quantities.map(({ name }) => name));
  if (list.dataset.names !== names) list.replaceChildren();
  list.dataset.names = names;
  quantities.forEach(({ name, copies }, drawing) => {
    // The boxes stay, since one may be typed in while a planning arrives.
    const item = /** @type {HTMLElement | undefined} */ (list.children[drawing]) ?? append(list, "li");
    if (!item.children.length) append(append(item, "span", name), "small", "copies, or fill");
    const box = item.querySelector("input") ?? /** @type {HTMLInputElement} */ (append(item, "input"));
    box.setAttribute("aria-label", `Copies of ${name}`);
    box.onchange = () => {
      box.defaultValue = box.value;
      change({ do: "copies", drawing, copies: box.value });
    };
    if (box !== document.activeElement || box.value === box.defaultValue) box.value = copies;
    box.defaultValue = copies;
  });
}

/**
 * The unit that a box shows. A bare number is read in that too.
 * @type {(field: HTMLElement) => string}
 */
function unitOf({ dataset }) {
  const [length, speed] = job.units === "inch" ? ["in", "ipm"] : ["mm", "mm/min"];
  return dataset.measure === "speed" ? speed : length;
}

/** @type {(plan: Plan) => void} */
function showPlan({ sheets, layout }) {
  const names = sheets.map(({ number, job: { warnings } }) => {
    const count = warnings.length ? `: ${warnings.length} warning${warnings.length > 1 ? "s" : ""}` : "";
    return `Sheet ${number} of ${layout?.sheets ?? sheets.length}${count}`;
  });
  fillChooser(sheetChooser, names, names[sheetChooser.selectedIndex] ?? names[0]);
  sheetChooser.hidden = (layout?.sheets ?? sheets.length) < 2;
  showSheet();
}

/**
 * Each box shows the value that the job was planned with: in itself if it is empty, and else below it.
 * @type {(plan: Plan) => void}
 */
function showInForce({ post, process, layout }) {
  if (post && draft) fillChooser(element("post", HTMLSelectElement), draft.posts, post);
  if (process && draft) fillChooser(element("material", HTMLSelectElement), draft.materials, process.material ?? "none");
  /** @type {Record<string, unknown>} */
  const inForce = { ...process, stock: layout?.stock_mm, gap: layout?.gap_mm, margin: layout?.margin_mm };
  for (const field of fields) {
    if (!(field instanceof HTMLInputElement) || !field.nextElementSibling) continue;
    const values = [inForce[field.id.replace("-", "_")] ?? []].flat();
    const decimals = field.dataset.measure === "speed" ? 1 : 4;
    const shown = values.map((mm) => Number((Number(mm) / (job.units === "inch" ? INCH : 1)).toFixed(decimals)));
    field.placeholder = shown.length ? `${shown.join(" x ")} ${unitOf(field)}` : "";
    field.nextElementSibling.textContent = field.defaultValue && field.placeholder ? `= ${field.placeholder}` : "";
  }
  element("stock", HTMLInputElement).placeholder ||= `as drawn, or a size such as ${job.units === "inch" ? "96 x 48" : "2500 x 1250"}`;
}

/**
 * A row for each sheet of a layout, with a button to press once it is cut.
 * @type {(plan: Plan) => void}
 */
function showCutting({ cutting }) {
  const list = element("cut-sheets", HTMLElement);
  element("cutting", HTMLElement).hidden = !cutting.length;
  list.replaceChildren();
  for (const { number, is_cut, holds } of cutting) {
    const item = append(list, "li");
    append(append(item, "span", is_cut ? `Sheet ${number}, cut` : `Sheet ${number}`), "small", holds);
    addButton(item, is_cut ? "Not cut after all" : "Mark as cut", () => {
      wasRefused = false;
      write("/mark", { number, is_cut: !is_cut });
    });
  }
}

/** @type {() => void} */
function showSheet() {
  const shown = sheet();
  if (!shown || !plan || !draft || restarting) return;
  closeMenu();
  const failure = draft.post ? plan.failure : "choose a post below.";
  const refusal = failure ? { message: failure, advice: "", place: null, whereabouts: null, layer: null } : shown.job.refusal;
  load({ ...shown.job, title: shown.job.title || draft.drawing, refusal });
  if (refusal) element("verdict", HTMLElement).textContent = "Refused: this gives no program";
  else if (!job.warnings.length && !job.others_warned) element("verdict", HTMLElement).textContent = "No warnings";
  element("gist", HTMLElement).textContent = job.figures.filter(([topic]) => GIST.includes(topic)).map(([topic, text]) => (topic === "sheet" ? `sheet ${text}` : text)).join("; ");
  const items = /** @type {HTMLElement[]} */ ([...element("notices", HTMLElement).children]);
  shown.fixes.slice(0, MOST_WITH_FIXES).forEach((fixes, i) => {
    if (!fixes.length) return;
    const row = append(items[i], "div");
    row.className = "fixes";
    fixes.forEach((fix) => addButton(row, fix.label, () => change(fix.change)));
  });
  showPens(shown.pens);
}

/** @type {(pens: Pen[]) => void} */
function showPens(pens) {
  const list = element("pens", HTMLElement);
  list.replaceChildren();
  element("layers", HTMLElement).hidden = !pens.length;
  for (const { layer, colour, rgb, action: present, reason } of pens) {
    const item = append(list, "li");
    append(item, "i").style.background = `rgb(${rgb})`;
    append(append(item, "span", layer), "small", reason ? `${colour}: ${reason}` : colour);
    const group = append(item, "div");
    for (const action of ["cut", "mark", "skip"]) {
      const button = addButton(group, sentence(action), () => change({ do: "operation", layer, colour, action }));
      button.setAttribute("aria-pressed", `${action === present}`);
    }
  }
}

/**
 * The first of the paths that passes nearest a place, if any is within reach or `besides` millimetres more.
 * @type {(all: string[], place: Xy, besides?: number) => number}
 */
function nearest(all, [x, y], besides = 0) {
  let near = all.map((data, number) => ({ number, path: new Path2D(data) }));
  let found = -1;
  // The test rounds to a share of a pixel, so it is made in pixels.
  probe.setTransform(view.scale, 0, 0, view.scale, -x * view.scale, -y * view.scale);
  for (const reach of [...REACHES].reverse()) {
    probe.lineWidth = 2 * (reach / view.scale + besides);
    near = near.filter(({ path }) => probe.isPointInStroke(path, 0, 0));
    found = near[0]?.number ?? found;
  }
  return found;
}

/**
 * The smallest part or hole that a place lies in.
 * @type {(targets: Target[], place: Xy) => Target | undefined}
 */
function around(targets, [x, y]) {
  probe.resetTransform();
  const closed = targets.filter(({ kind }) => ["outline", "hole", "left-out"].includes(kind));
  /** @type {(target: Target) => number} */
  const width = ({ contour }) => contour.bounds[2] - contour.bounds[0];
  return closed.filter(({ path }) => probe.isPointInPath(new Path2D(path), x, y)).sort((a, b) => width(a) - width(b))[0];
}

/**
 * The numbers of the edits that speak of a path.
 * @type {(contour: Likeness, edits: Edit[]) => number[]}
 */
function editsOf(contour, edits) {
  const numbers = (/** @type {Likeness} */ { bounds, centre }) => [...bounds, ...centre];
  const slack = Math.hypot(contour.bounds[2] - contour.bounds[0], contour.bounds[3] - contour.bounds[1]) / 1000;
  const isSame = (/** @type {Edit} */ edit) => numbers(edit.contour).every((value, i) => Math.abs(value - numbers(contour)[i]) <= slack);
  return edits.flatMap((edit, number) => (isSame(edit) ? [number] : []));
}

/** @type {(target: Target, at: Xy | null, edits: Edit[]) => void} */
function offerEdits({ kind, contour }, at, edits) {
  const own = editsOf(contour, edits);
  append(menu, "b", OFFERS[kind].name);
  for (const [action, label] of OFFERS[kind].edits) {
    const needsPlace = action === "enter" || action === "tab";
    if (needsPlace && !at) continue;
    const replacing = own.filter((number) => !needsPlace || (action === "enter" && edits[number].action === "enter"));
    addButton(menu, label, () => change({ do: "add-edit", edit: { action, contour, at: needsPlace ? at : null }, replacing }));
  }
  const lastOfEach = new Map(own.map((number) => [edits[number].action, number]));
  lastOfEach.forEach((number, action) => addButton(menu, EDIT_WORDS[action][1], () => change({ do: "remove-edit", number })));
}

/**
 * Where a place on a copy was before the layout turned and moved it.
 * @type {(target: Target, place: Xy) => Xy}
 */
function beforeLayout({ placement: [cos, sin, left, up] = [1, 0, 0, 0] }, [x, y]) {
  return [(x - left) * cos + (y - up) * sin, (y - up) * cos - (x - left) * sin];
}

/** @type {(place: Xy) => void} */
function pick(place) {
  const wasOpen = !menu.hidden;
  const shown = sheet();
  closeMenu();
  if (wasOpen || !shown || !draft) return;
  const kerf = plan?.process?.kerf ?? 0;
  const targets = restarting || draft.is_order ? [] : shown.targets;
  const hit = targets[nearest(targets.map(({ path }) => path), place, kerf / 2)];
  const target = hit ?? around(targets, place);
  const step = nearest(job.steps.map(({ cut, leads, pierce }) => `${cut}${leads}M${pierce}h.01`), place, kerf / 2);
  if (target && shown.frame) {
    const { unit, shift } = shown.frame;
    const drawn = /** @type {Xy} */ (beforeLayout(target, place).map((value, i) => Number(((value - shift[i]) / unit).toFixed(4))));
    offerEdits(target, hit ? drawn : null, draft.edits);
  }
  if (step >= 0) offerRestarts(step, place);
  if (!menu.querySelector("button")) return;

  highlight(target?.path ?? job.steps[step].cut);
  menu.hidden = false;
  said.hidden = true;
  const [x, y] = onScreen(place);
  menu.style.left = `${Math.max(0, Math.min(x + 12, table.clientWidth - menu.offsetWidth))}px`;
  menu.style.top = `${table.offsetTop + Math.max(0, Math.min(y + 12, table.clientHeight - menu.offsetHeight))}px`;
}

/** @type {() => void} */
function closeMenu() {
  if (!menu.hidden) highlight("");
  menu.hidden = true;
  menu.replaceChildren();
}

/**
 * A worker goes on calling while the page is hidden or is being printed, and a lock keeps the browser from putting
 * the page to sleep.
 * @type {() => void}
 */
function keepServerAlive() {
  const call = `fetch(${JSON.stringify(`${location.origin}/alive${location.search}`)}, { method: "POST" })`;
  const script = `const call = () => ${call}.catch(() => {}).then(() => postMessage("called")); call(); setInterval(call, ${HEARTBEAT});`;
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  worker.onmessage = () => check();
  navigator.locks?.request("editor", { mode: "shared" }, () => new Promise(() => {}));
}

/**
 * The bar stands above the picture on a wide screen, and stays at the top of a narrow one.
 * @type {() => void}
 */
function arrange() {
  const narrow = matchMedia("screen and (max-width: 50rem)");
  narrow.onchange = () => (narrow.matches ? document.body : table.parentElement)?.prepend(element("bar", HTMLElement));
  narrow.dispatchEvent(new Event("change"));
  table.after(menu, said);
  element("verdict", HTMLElement).after(element("gist", HTMLElement));
  element("figures", HTMLElement).before(element("choices", HTMLElement));
  element("verdict", HTMLElement).textContent = "Planning…";
}

for (const field of fields) {
  field.onchange = () => {
    if (field instanceof HTMLInputElement) field.defaultValue = field.value;
    change({ do: "type", flag: field.dataset.flag, text: field.value, is_in_inches: job.units === "inch" });
  };
}
table.addEventListener("pick", (event) => pick(/** @type {CustomEvent<Xy>} */ (event).detail));
table.addEventListener("wheel", closeMenu);
addEventListener("resize", closeMenu);
// This comes before the box that is left sends its change.
saveButton.onpointerdown = () => (wasRefused = false);
saveButton.onclick = () => {
  // A browser does not always tell a box that its typing has ended.
  for (const box of document.querySelectorAll("#choices input")) {
    if (box instanceof HTMLInputElement && box.value !== box.defaultValue) box.dispatchEvent(new Event("change"));
  }
  write("/save").finally(() => (wasRefused = false));
};
undoButton.onclick = () => change({ do: "undo" });
sheetChooser.onchange = () => {
  showSheet();
  check();
};
said.onclick = () => (said.hidden = true);
onkeydown = (key) => {
  if (key.key === "Escape") closeMenu();
  const button = (key.ctrlKey || key.metaKey) && { s: saveButton, z: undoButton }[key.key];
  if (!button || (button === undoButton && key.target instanceof HTMLInputElement)) return;
  key.preventDefault();
  // What is being typed counts first. The job is then planned again, and is saved only once it has been shown.
  wasRefused = false;
  if (key.target instanceof HTMLInputElement) key.target.blur();
  button.click();
};
// The drawing or the program may have been changed in another window.
onfocus = () => {
  if (!isBehind && !restarting) showStatus("checking", "Checking…");
  check();
};
onbeforeunload = (leaving) => {
  if (draft?.can_undo && !draft.is_saved && !cannotStore) leaving.preventDefault();
};
arrange();
keepServerAlive();
refresh();
