// What the operator does with one copy on a sheet, by the pointer, the keyboard or a button.
import { INCH, element } from "dom";
import { Held, copyAt, held, hold, liesAlike, movedWith } from "held";
import { change, isStillWanted, settled, tell } from "server";
import { lotOf } from "shapes";
import { isInInches, sheetInView, state, update, watch } from "state";
import { hooks } from "view";

/**
 * @import {Xy} from "view"
 * @import {Arrangement, Copy, Sheet} from "state"
 */

/** @type {Record<string, Xy>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** The degrees of one turn, by how the part may be turned. */
const TURNS = { none: 0, 180: 180, 90: 90, any: 90 };
/** The degrees of a small turn of a part that may have any. */
const SLIGHT_TURN = 5;
/** An arrow moves a copy so many times as far with Shift. */
const STRIDE = 10;

/** @type {(id: string) => HTMLButtonElement} */
const tool = (id) => element(`${id}-copy`, HTMLButtonElement);

/**
 * The sheet in view, if its copies can be changed.
 * @type {() => {arrangement: Arrangement, sheet: Sheet} | null}
 */
function openSheet() {
  const [{ arrangement, isASketch, part, restart, screen }, sheet] = [state, sheetInView()];
  return arrangement && sheet && !sheet.cut && !isASketch && !part && !restart && screen === "order" ? { arrangement, sheet } : null;
}

/**
 * Sends a change of the selected copy, and shows it at once as it will be. With `null` it is gone.
 * @type {(action: unknown, becomes: Partial<Copy> | null) => void}
 */
function changeCopy(action, becomes) {
  const [open, { copy }] = [openSheet(), state];
  if (!open || !copy) return;
  const { arrangement, sheet } = open;
  const own = movedWith(arrangement, sheet, copy);
  const copies = sheet.copies.flatMap((other) => (!own.includes(other) ? [other] : becomes ? [{ ...other, ...becomes }] : []));
  const sheets = arrangement.sheets.map((other) => (other === sheet ? { ...sheet, copies } : other));
  change({ do: "copy", sheet: sheet.number, copy, action });
  hold(null);
  update({ arrangement: { ...arrangement, sheets }, copy: becomes && { ...copy, ...becomes } });
}

/** @type {() => Held | null} */
function pickUp() {
  const open = openSheet();
  if (!held && open && state.copy) hold(new Held(open.arrangement, open.sheet, state.copy));
  return held;
}

/**
 * A copy that has no room stays in the hand, to be moved on.
 * @type {() => void}
 */
function putDown() {
  if (!held) return;
  if (!held.isFree) return tell({ problem: "there is no room for it here. Drag it on, or use the arrow keys. Esc puts it back." });
  if (liesAlike(held.pose, held.copy)) return hold(null);
  changeCopy({ move: held.pose }, { ...held.pose, pinned: true });
}

/** @type {(degrees: number) => void} */
function turn(degrees) {
  const rotate = state.arrangement && state.copy && lotOf(state.arrangement, state.copy)?.rotate;
  if (!rotate) return;
  if (rotate === "none") return tell({ problem: "this part may not be turned. Change its turns in the list of parts." });
  if (Math.abs(degrees) === SLIGHT_TURN && rotate !== "any") return tell({ problem: "for a slight turn, give this part “any turn” in the list of parts." });
  pickUp()?.turn(Math.abs(degrees) === SLIGHT_TURN ? degrees : Math.sign(degrees) * TURNS[rotate]);
  putDown();
}

/** @type {(when: "first" | "last") => void} */
function toggleWhen(when) {
  const next = state.copy?.when === when ? null : when;
  changeCopy({ when: next }, { when: next, pinned: state.copy?.pinned || next !== null });
}

/** @type {() => void} */
function togglePin() {
  const pinned = !state.copy?.pinned;
  changeCopy({ pin: pinned }, { pinned, when: pinned ? state.copy?.when : null });
}

/**
 * The layout finds a place for it, and no other copy moves. It is then selected, unless the operator has moved on.
 * @type {() => Promise<void>}
 */
async function addCopy() {
  const { copy, arrangement: before } = state;
  if (!copy || !before) return;
  changeCopy("add", {});
  if (!(await isStillWanted(settled()))) return;
  /** @type {(sheet: Sheet, own: Copy) => string} */
  const key = ({ plate }, { drawing, part, turn, shift }) => JSON.stringify([plate, drawing, part, turn, shift]);
  /** @type {Map<string, number>} */
  const known = new Map();
  before.sheets.forEach((sheet) => sheet.copies.forEach((own) => known.set(key(sheet, own), (known.get(key(sheet, own)) ?? 0) + 1)));
  for (const sheet of state.arrangement?.sheets ?? []) {
    for (const own of sheet.copies.filter(({ drawing, part }) => drawing === copy.drawing && part === copy.part)) {
      const count = known.get(key(sheet, own)) ?? 0;
      if (!count && !held) return update({ sheetNumber: sheet.number, copy: own });
      known.set(key(sheet, own), count - 1);
    }
  }
}

/** @type {(by: number) => void} */
function selectNext(by) {
  const copies = openSheet()?.sheet.copies ?? [];
  const current = state.copy ? copies.indexOf(state.copy) : Math.min(0, -by);
  hold(null);
  update({ copy: copies[(current + by + copies.length) % copies.length] ?? null });
}

/** @type {(place: Xy) => import("view").Drag | null} */
function grab(place) {
  const open = openSheet();
  const inHand = open && held && copyAt(open.arrangement, { ...open.sheet, copies: held.copiesAt(held.pose) }, place);
  if (!inHand) {
    hold(null);
    update({ copy: (open && copyAt(open.arrangement, open.sheet, place)) ?? null });
  }
  const from = held?.pose.shift ?? state.copy?.shift;
  if (!from) return null;
  // The keys are for the copy now, and not for a box that was last typed in.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  return {
    move: ([x, y]) => pickUp()?.follow([from[0] + x - place[0], from[1] + y - place[1]]),
    drop: putDown,
    cancel: () => hold(null),
  };
}

/** @type {(key: KeyboardEvent) => void} */
function pressKey(key) {
  const isTyping = key.target instanceof Element && key.target.closest("input, select, dialog");
  if (isTyping || key.ctrlKey || key.metaKey || key.altKey || !openSheet()) return;
  const way = key.shiftKey ? -1 : 1;
  const step = (isInInches() ? INCH / 16 : 1) * (key.shiftKey ? STRIDE : 1);
  /** @type {Record<string, () => void>} */
  const onACopy = {
    r: () => turn(90 * way),
    e: () => turn(SLIGHT_TURN * way),
    p: togglePin,
    a: addCopy,
    f: () => toggleWhen("first"),
    l: () => toggleWhen("last"),
    delete: () => changeCopy("delete", null),
    escape: () => (held ? hold(null) : update({ copy: null })),
  };
  const [arrow, name] = [ARROWS[key.key], key.key.toLowerCase()];
  if (name === "n") selectNext(way);
  else if (state.copy && arrow) pickUp()?.push([arrow[0] * step, arrow[1] * step]);
  else if (state.copy && onACopy[name] && !key.repeat) onACopy[name]();
  else return;
  if (name === "escape") tell({});
  key.preventDefault();
}

/**
 * Each planning brings new objects, so the selected copy is found again by where it lies.
 * @type {() => void}
 */
function keepSelection() {
  const [open, { copy }] = [openSheet(), state];
  const same = copy && open?.sheet.copies.find((own) => own.drawing === copy.drawing && own.part === copy.part && liesAlike(own, copy));
  if (!same && held) hold(null);
  if (copy !== (same ?? null)) update({ copy: same ?? null });
}

/** @type {() => void} */
function showTools() {
  const { copy } = state;
  element("copy-tools").hidden = !copy;
  element("hint").hidden = Boolean(copy);
  element("copy-name").textContent = copy?.drawing ?? "";
  tool("pin").ariaPressed = `${Boolean(copy?.pinned)}`;
  tool("first").ariaPressed = `${copy?.when === "first"}`;
  tool("last").ariaPressed = `${copy?.when === "last"}`;
}

watch(() => [state.arrangement, state.sheetNumber, state.part, state.restart, state.isASketch, state.copy], keepSelection);
watch(() => [state.copy], showTools);
// A copy that is in the hand is no part of what is saved or undone.
watch(() => [state.draft?.is_saved, state.plan?.on_disk], () => held?.isFree === false && hold(null));
hooks.grab = grab;
addEventListener("keydown", pressKey);
addEventListener("keyup", (key) => key.key in ARROWS && putDown());
tool("turn").onclick = () => turn(90);
tool("pin").onclick = togglePin;
tool("add").onclick = addCopy;
tool("delete").onclick = () => changeCopy("delete", null);
tool("first").onclick = () => toggleWhen("first");
tool("last").onclick = () => toggleWhen("last");
