// The one state of the page. Every module changes it through `update`, and shows it through `watch`.

/**
 * @import {Box, Xy} from "view"
 * @import {Job} from "picture"
 *
 * @typedef {{bounds: Box, centre: Xy, length: number}} Likeness
 * @typedef {"leave-out" | "mark" | "sheet" | "enter" | "tab" | "cut-first" | "cut-last"} EditAction
 * @typedef {{action: EditAction, at?: Xy, contour: Likeness}} Edit
 * @typedef {"outline" | "hole" | "slit" | "divider" | "mark" | "sheet" | "left-out"} TargetKind
 * @typedef {{kind: TargetKind, path: string, contour: Likeness, placement?: number[]}} Target
 * @typedef {{layer: string, colour: string, rgb: number[], action: string, reason: string | null}} Pen
 * @typedef {{do: string, [key: string]: unknown}} Change
 * @typedef {{job: Job, pens: Pen[], targets: Target[], frame: {unit: number, shift: Xy} | null,
 *   fixes: {label: string, change: Change}[][], number?: number}} Picture
 *
 * @typedef {{turn: Xy, shift: Xy}} Pose The cosine and the sine of a turn about 0,0, and then a shift.
 * @typedef {Pose & {drawing: string, part: number, pinned?: boolean, when?: "first" | "last" | null}} Copy
 * @typedef {{number: number, cut: boolean, plate: string, copies: Copy[]}} Sheet
 * @typedef {{path: string, solid: Xy[][]}} Shape
 * @typedef {{name: string, rotate: "none" | "180" | "90" | "any", as_one: boolean, parts: Shape[]}} Lot
 * @typedef {{key: string, remnant: string | null, size: Xy, path: string, loops: Xy[][]}} Plate
 * @typedef {{gap: number, margin: number, lots: Lot[], plates: Plate[], sheets: Sheet[]}} Arrangement
 * @typedef {{bounds: Box, parts: string[], drawn: string, warnings: number, is_refused: boolean}} Thumbnail
 *
 * @typedef {"mm" | "inch"} Units
 * @typedef {"same" | "other" | "missing"} OnDisk
 * @typedef {{number: number, sheets: Picture[], programs: string[], on_disk: OnDisk, concerned: string[],
 *   can_save: boolean, units: Units | null,
 *   process: Record<string, unknown> | null, layout: {gap_mm: number, margin_mm: number, stock_mm: Xy} | null,
 *   failure: string | null, arrangement: Arrangement | null, thumbnails: [string, Thumbnail][],
 *   drop_replaced_another: boolean}} Plan
 *
 * @typedef {Record<string, {text: string, is_own: boolean} | undefined>} Values
 * @typedef {{name: string, values: Values, edits: Edit[]}} Part
 * @typedef {{key: string, usual: string, is_switch: boolean, is_required: boolean, help: string}} Variable
 * @typedef {{name: string, description: string, checked: string, cutter: string | null, variables: Variable[]}} Post
 * @typedef {{name: string, is_own: boolean, values: Record<string, string | number | undefined>}} Material
 * @typedef {{name: string, is_order: boolean, has_stock: boolean, parts: Part[], values: Values, remnants: string[],
 *   saves_remnant: boolean, variables: Record<string, string>, usual_variables: Record<string, string> | null,
 *   can_undo: boolean, can_redo: boolean, is_saved: boolean, post: Post | null, posts: string[],
 *   material: string | null, materials: Material[]}} Draft
 *
 * @typedef {{folder: string, values: Record<string, string>, variables: Record<string, string>,
 *   prices: Record<string, number> | null, posts: Post[], drives: string[], materials: Material[],
 *   material_values: {key: string, label: string, measure: string}[]}} Machine
 * @typedef {{id: string, name: string, folder: string | null, time: string, drawings: number, sheets: number,
 *   cut: number}} Recent
 * @typedef {{order: number | null, unsaved: string | null, recent: Recent[], machine: Machine | null,
 *   failure: string | null}} Shop
 * @typedef {{id: string, name: string, sheet: number, time: string, is_on_disk: boolean}} WrittenProgram
 */

/** All that belongs to the order that is open. */
const ofNoOrder = () => ({
  /** The server takes no change for another order than this. */
  orderNumber: 0,
  /** @type {Draft | null} */
  draft: null,
  /**
   * The last planning that was finished.
   * @type {Plan | null}
   */
  plan: null,
  /**
   * Where the copies lie. It may be newer than the plan.
   * @type {Arrangement | null}
   */
  arrangement: null,
  /** The search is still improving the arrangement. */
  isASketch: false,
  /**
   * A drawing keeps its last picture while it is not read.
   * @type {Map<string, Thumbnail>}
   */
  thumbnails: new Map(),
  /**
   * Those that the drawings gave when they were last read. They stay while the order is refused.
   * @type {Units | null}
   */
  units: null,
  sheetNumber: 1,
  /**
   * The copy that is selected on that sheet.
   * @type {Copy | null}
   */
  copy: null,
  /**
   * The drawing that is shown by itself, to be corrected.
   * @type {{name: string, picture: Picture} | null}
   */
  part: null,
  /**
   * A whole program to click on, or else the restart that was just written.
   * @type {{picture: Picture, whole: WrittenProgram | null, status: string} | null}
   */
  restart: null,
  /** A change or a planning is under way, so what the page shows is not yet the job. */
  isBehind: true,
  shareDone: 0,
  /** Why the page cannot know what the job is. */
  problem: "",
  /**
   * The server gives these warnings only once, and may do so with a planning that is never shown.
   * @type {Set<string>}
   */
  untold: new Set(),
  /** The programs can be saved, and the job file cannot. */
  cannotStore: false,
});

export const state = {
  /** @type {"" | "orders" | "machine" | "order"} */
  screen: "",
  /** @type {Shop | null} */
  shop: null,
  /** What the last action came to. */
  said: { lines: /** @type {string[]} */ ([]), isAlarming: false },
  ...ofNoOrder(),
};

/** @type {{causes: () => unknown[], show: () => void, last: unknown[]}[]} */
const watchers = [];

/**
 * Calls `show` whenever any of the `causes` is another object or value than it was.
 * @type {(causes: () => unknown[], show: () => void) => void}
 */
export function watch(causes, show) {
  watchers.push({ causes, show, last: [] });
}

/** @type {(changes: Partial<typeof state>) => void} */
export function update(changes) {
  Object.assign(state, changes);
  for (const watcher of watchers) {
    const now = watcher.causes();
    if (now.every((cause, i) => i in watcher.last && cause === watcher.last[i])) continue;
    watcher.last = now;
    watcher.show();
  }
}

/** @type {(orderNumber: number) => void} */
export const beginOrder = (orderNumber) => update({ ...ofNoOrder(), orderNumber });

/**
 * The sheet of the arrangement that is in view.
 * @type {() => Sheet | undefined}
 */
export const sheetInView = () => state.arrangement?.sheets.find(({ number }) => number === state.sheetNumber);

/**
 * Whether a bare number is in inches. Nobody can say until a drawing has been read, unless units are chosen.
 * @type {() => boolean | null}
 */
export const readsInches = () => (state.draft?.values["output-units"]?.text ?? state.units)?.startsWith("in") ?? null;

/** @type {() => boolean} */
export const isInInches = () => readsInches() ?? false;
