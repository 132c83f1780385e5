// The menu that a click on a line opens, and the list of the edits that were made with it.
import { addButton, append, element, penOf } from "dom";
import { openPart } from "parts";
import { highlight, job } from "picture";
import { offerRestarts } from "restart";
import { changeShown } from "server";
import { shown } from "show";
import { state, watch } from "state";
import { board, hooks, onScreen, view } from "view";

/**
 * @import {Xy} from "view"
 * @import {Edit, EditAction, Likeness, Target, TargetKind} from "state"
 */

/**
 * What each kind of path is called, and the edits that it takes.
 * @type {Record<TargetKind, {name: string, edits: Partial<Record<EditAction, string>>}>}
 */
const OFFERS = {
  outline: {
    name: "Part",
    edits: {
      ...{ enter: "Enter here", tab: "Add a tab here", "cut-first": "Cut this part first", "cut-last": "Cut this part last" },
      ...{ "leave-out": "Leave this part out", mark: "Mark it instead", sheet: "This is the sheet" },
    },
  },
  hole: { name: "Hole", edits: { enter: "Enter here", "leave-out": "Leave this hole out", mark: "Mark it instead" } },
  slit: { name: "Open path", edits: { "leave-out": "Leave it out", mark: "Mark it instead" } },
  divider: { name: "Dividing line", edits: { "leave-out": "Leave this line out", mark: "Mark this line" } },
  mark: { name: "Mark", edits: { "leave-out": "Leave it out" } },
  sheet: { name: "Sheet", edits: {} },
  "left-out": { name: "Left out", edits: {} },
};
/** How the list names each edit, how the menu takes it back, and the earlier edits that it makes needless. */
const EDITS = {
  "leave-out": { done: "Left out", undo: "Put it back", replaces: null },
  mark: { done: "Made a mark", undo: "Cut it again", replaces: null },
  sheet: { done: "Made the sheet", undo: "It is not the sheet", replaces: null },
  enter: { done: "Entry fixed", undo: "Enter anywhere", replaces: ["enter"] },
  tab: { done: "Tab added", undo: "Remove the last tab", replaces: [""] },
  "cut-first": { done: "Cut first", undo: "Cut it at any time", replaces: ["cut-first", "cut-last"] },
  "cut-last": { done: "Cut last", undo: "Cut it at any time", replaces: ["cut-first", "cut-last"] },
};
/** Pixels within which a click picks a line. The narrowest that hits decides. */
const REACHES = [7, 4, 2];

const menu = element("menu");
const probe = penOf(document.createElement("canvas"));

/**
 * Those of the drawing that is in view. The sheet of an order is no one drawing's.
 * @type {() => Edit[] | undefined}
 */
function editsInView() {
  const { draft, part } = state;
  return draft?.parts.find(({ name }) => (draft.is_order ? name === part?.name : true))?.edits;
}

/**
 * The first of the paths that passes nearest a place, if any is within reach or `besides` millimetres more.
 * @type {(all: string[], place: Xy, besides: number) => number}
 */
function nearest(all, [x, y], besides) {
  let near = all.map((data, number) => ({ number, path: new Path2D(data) }));
  let found = -1;
  // The test rounds to a share of a pixel, so it is made in pixels.
  probe.setTransform(view.scale, 0, 0, view.scale, -x * view.scale, -y * view.scale);
  for (const reach of REACHES) {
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
function offerEdits({ kind, contour, placement }, at, edits) {
  const own = editsOf(contour, edits);
  append(menu, "b", placement ? `${OFFERS[kind].name}, on every copy` : OFFERS[kind].name);
  for (const [action, label] of Object.entries(OFFERS[kind].edits)) {
    const needsPlace = action === "enter" || action === "tab";
    if (needsPlace && !at) continue;
    const { replaces } = EDITS[/** @type {EditAction} */ (action)];
    const replacing = own.filter((number) => replaces?.includes(edits[number].action) ?? true);
    addButton(menu, label, () => changeShown({ do: "add-edit", edit: { action, contour, at: needsPlace ? at : null }, replacing }));
  }
  const lastOfEach = new Map(own.map((number) => [edits[number].action, number]));
  lastOfEach.forEach((number, action) => addButton(menu, EDITS[action].undo, () => changeShown({ do: "remove-edit", number })));
}

/**
 * A place on the sheet in the drawing's own units, before any layout turned and moved it.
 * @type {(target: Target, frame: {unit: number, shift: Xy}, place: Xy) => Xy}
 */
function asDrawn({ placement: [cos, sin, left, up] = [1, 0, 0, 0] }, { unit, shift }, [x, y]) {
  const unplaced = [(x - left) * cos + (y - up) * sin, (y - up) * cos - (x - left) * sin];
  return /** @type {Xy} */ (unplaced.map((value, i) => Number(((value - shift[i]) / unit).toFixed(4))));
}

/** @type {(place: Xy) => void} */
function pick(place) {
  const wasOpen = !menu.hidden;
  closeMenu();
  if (wasOpen) return;
  const { copy, restart, plan } = state;
  const [edits, halfKerf] = [editsInView(), Number(plan?.process?.kerf ?? 0) / 2];
  const targets = restart || !edits ? [] : shown.targets;
  const hit = targets[nearest(targets.map(({ path }) => path), place, halfKerf)];
  // A click within a copy only selects it.
  const target = hit ?? (copy ? undefined : around(targets, place));
  const step = nearest(job.steps.map(({ cut, leads, pierce }) => `${cut}${leads}M${pierce}h.01`), place, halfKerf);
  if (target && edits && shown.frame) offerEdits(target, hit ? asDrawn(target, shown.frame, place) : null, edits);
  if (step >= 0 && copy && !edits) addButton(menu, "Correct this part…", () => openPart(copy.drawing));
  if (step >= 0) offerRestarts(menu, step, place);
  if (!menu.querySelector("button")) return;

  highlight(target?.path ?? job.steps[step].cut);
  menu.hidden = false;
  const [[x, y], corner] = [onScreen(place), board.getBoundingClientRect()];
  menu.style.left = `${Math.max(0, Math.min(corner.left + x + 12, innerWidth - menu.offsetWidth))}px`;
  menu.style.top = `${Math.max(0, Math.min(corner.top + y + 12, innerHeight - menu.offsetHeight))}px`;
}

/** @type {() => void} */
function closeMenu() {
  if (!menu.hidden) highlight("");
  menu.hidden = true;
  menu.replaceChildren();
}

/** @type {() => void} */
function listEdits() {
  const edits = editsInView() ?? [];
  element("edits").replaceChildren();
  element("changes").hidden = !edits.length;
  edits.forEach(({ action, at, contour }, number) => {
    const [x, y] = (at ?? contour.centre).map((value) => Number(value.toPrecision(4)));
    const item = append(element("edits"), "li");
    append(item, "span", `${EDITS[action].done} at ${x}, ${y}`);
    addButton(item, "Remove", () => changeShown({ do: "remove-edit", number }));
  });
}

watch(() => [state.draft, state.part], listEdits);
watch(() => [state.arrangement, state.plan?.sheets, state.part, state.restart, state.sheetNumber, state.screen], closeMenu);
hooks.pick = pick;
hooks.changed.push((isPanning) => isPanning && closeMenu());
menu.onclick = closeMenu;
addEventListener("resize", closeMenu);
addEventListener("keydown", ({ key }) => key === "Escape" && closeMenu());
