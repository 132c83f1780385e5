// The copy that is being moved or turned, before it is put down; and the layer of the picture that shows it.
import { boxRound, hasMetalAt, placed, roomFor, solidOf } from "clearance";
import { colour, penOf } from "dom";
import { lotOf, pathsOf, plateOf, shapeOf } from "shapes";
import { sheetInView, state, watch } from "state";
import { beginInMillimetres, board, hooks, onScreen, view } from "view";

/**
 * @import {Xy} from "view"
 * @import {Arrangement, Copy, Pose, Sheet} from "state"
 * @import {Obstacle, Solid} from "clearance"
 */

/** A copy stays up against its neighbours while the pointer is within so many pixels of it, and beyond that jumps. */
const STICKY = 22;
/** A sine under this is only the rounding of a quarter turn. */
const SQUARE = 1e-12;

const pen = penOf(board.appendChild(document.createElement("canvas")));
/** @type {WeakMap<Copy, Solid>} */
const solids = new WeakMap();

/** @type {(one: Pose, other: Pose) => boolean} */
export const liesAlike = (one, other) => `${one.turn} ${one.shift}` === `${other.turn} ${other.shift}`;

/**
 * A copy, and any that move as one with it.
 * @type {(arrangement: Arrangement, sheet: Sheet, copy: Copy) => Copy[]}
 */
export function movedWith(arrangement, sheet, copy) {
  const asOne = lotOf(arrangement, copy)?.as_one;
  return sheet.copies.filter((other) => other.drawing === copy.drawing && (asOne || other.part === copy.part) && liesAlike(other, copy));
}

/** @type {(arrangement: Arrangement, copy: Copy) => Solid} */
function solidAt(arrangement, copy) {
  const solid = solids.get(copy) ?? solidOf((shapeOf(arrangement, copy)?.solid ?? []).map((loop) => loop.map((corner) => placed(copy, corner))));
  solids.set(copy, solid);
  return solid;
}

/** @type {(arrangement: Arrangement, copies: Copy[]) => Xy} */
function centreOf(arrangement, copies) {
  const [left, bottom, right, top] = boxRound(copies.flatMap((copy) => solidAt(arrangement, copy).loops[0]));
  return [(left + right) / 2, (bottom + top) / 2];
}

/**
 * The copy whose metal is at a place; or else the smallest that has a hole there.
 * @type {(arrangement: Arrangement, sheet: Sheet, place: Xy) => Copy | undefined}
 */
export function copyAt(arrangement, sheet, place) {
  const round = sheet.copies.filter((copy) => shapeOf(arrangement, copy) && hasMetalAt(solidAt(arrangement, copy).loops.slice(0, 1), place));
  const width = (/** @type {Copy} */ copy) => solidAt(arrangement, copy).box[2] - solidAt(arrangement, copy).box[0];
  return round.sort((a, b) => width(a) - width(b))[0];
}

/** A copy in the hand. It is red while it is where it cannot lie. */
export class Held {
  /**
   * @param {Arrangement} arrangement
   * @param {Sheet} sheet
   * @param {Copy} copy
   */
  constructor(arrangement, sheet, copy) {
    this.arrangement = arrangement;
    this.copy = copy;
    this.own = movedWith(arrangement, sheet, copy);
    /** @type {Pose} */
    this.pose = { turn: copy.turn, shift: copy.shift };
    this.isFree = true;
    const others = sheet.copies.filter((other) => !this.own.includes(other));
    /** @type {Obstacle[]} */
    this.obstacles = [
      { solid: solidOf(plateOf(arrangement, sheet)?.loops ?? []), least: arrangement.margin, isPlate: true },
      ...others.map((other) => ({ solid: solidAt(arrangement, other), least: arrangement.gap, isPlate: false })),
    ];
    this.room = this.roomAsTurned();
  }

  /** The questions to it are about the pose's shift. */
  roomAsTurned() {
    return roomFor(this.copiesAt({ turn: this.pose.turn, shift: [0, 0] }).map((own) => solidAt(this.arrangement, own)), this.obstacles);
  }

  /** @param {Pose} pose */
  copiesAt(pose) {
    return this.own.map((own) => ({ ...own, ...pose }));
  }

  /**
   * @param {Xy | null} found
   * @param {Xy} wanted
   */
  rest(found, wanted) {
    this.pose = { turn: this.pose.turn, shift: found ?? wanted };
    this.isFree = found !== null;
    drawHeld();
  }

  /**
   * After the pointer: up against whatever is in the way, or over it.
   * @param {Xy} wanted
   */
  follow(wanted) {
    const { room, pose } = this;
    const reach = STICKY / view.scale;
    const isNear = (/** @type {Xy} */ [x, y]) => Math.hypot(x - wanted[0], y - wanted[1]) <= reach;
    if (room.isFree(wanted)) return this.rest(wanted, wanted);
    const slid = this.isFree && room.isFree(pose.shift) ? room.slide(pose.shift, wanted) : null;
    this.rest(slid && isNear(slid) ? slid : room.nearestFree(wanted, reach), wanted);
  }

  /**
   * After a key: it stops at a neighbour, and one more press takes it on into the red.
   * @param {Xy} by
   */
  push([across, up]) {
    const from = this.pose.shift;
    /** @type {Xy} */
    const wanted = [from[0] + across, from[1] + up];
    const stopped = this.isFree ? this.room.advance(from, wanted) : from;
    this.rest(stopped !== from ? stopped : this.room.isFree(wanted) ? wanted : null, wanted);
  }

  /**
   * About its middle, and aside if it must be.
   * @param {number} degrees anticlockwise
   */
  turn(degrees) {
    const before = centreOf(this.arrangement, this.copiesAt(this.pose));
    const angle = Math.atan2(this.pose.turn[1], this.pose.turn[0]) + (degrees * Math.PI) / 180;
    const turn = /** @type {Xy} */ ([Math.cos(angle), Math.sin(angle)].map((share) => (Math.abs(share) < SQUARE ? 0 : share)));
    this.pose = { turn, shift: [0, 0] };
    this.room = this.roomAsTurned();
    const after = centreOf(this.arrangement, this.copiesAt(this.pose));
    const [left, bottom, right, top] = solidAt(this.arrangement, this.copy).box;
    /** @type {Xy} */
    const wanted = [before[0] - after[0], before[1] - after[1]];
    this.rest(this.room.nearestFree(wanted, Math.max(right - left, top - bottom) / 2), wanted);
  }
}

/** @type {Held | null} */
export let held = null;

/** @type {(next: Held | null) => void} */
export function hold(next) {
  held = next;
  drawHeld();
}

/** @type {(path: Path2D, fill: string, line: string) => void} */
function paint(path, fill, line) {
  pen.fillStyle = colour(fill);
  pen.fill(path, "evenodd");
  pen.strokeStyle = colour(line);
  pen.lineWidth = 2 / view.scale;
  pen.stroke(path);
}

/** @type {(arrangement: Arrangement, sheet: Sheet) => void} */
function drawPins(arrangement, sheet) {
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.font = "600 10px system-ui, sans-serif";
  pen.textAlign = "center";
  for (const copy of sheet.copies.filter(({ pinned }) => pinned && !sheet.cut)) {
    const [[x, y], words] = [onScreen(centreOf(arrangement, [copy])), copy.when ?? "pin"];
    const width = pen.measureText(words).width + 6;
    pen.fillStyle = colour("cut");
    pen.fillRect(x - width / 2, y - 7, width, 13);
    pen.fillStyle = "white";
    pen.fillText(words, x, y + 3);
  }
}

/** @type {() => void} */
function drawHeld() {
  const [{ arrangement, copy }, sheet] = [state, sheetInView()];
  beginInMillimetres(pen, devicePixelRatio);
  board.classList.toggle("no-room", held?.isFree === false);
  if (!arrangement || !sheet || state.part || state.restart || state.isASketch) return;
  if (held) {
    paint(pathsOf(held.arrangement, held.own).parts, "scrap", "scrap");
    const [fill, line] = held.isFree ? ["picked", "cut"] : ["no-room", "alarm"];
    paint(pathsOf(held.arrangement, held.copiesAt(held.pose)).parts, fill, line);
  } else if (copy) {
    paint(pathsOf(arrangement, movedWith(arrangement, sheet, copy)).parts, "picked", "cut");
  }
  drawPins(arrangement, sheet);
}

watch(() => [state.arrangement, state.sheetNumber, state.copy, state.part, state.restart, state.isASketch], drawHeld);
hooks.changed.push(drawHeld);
