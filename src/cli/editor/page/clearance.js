// Where a copy may lie: on the metal, a margin from its edges and a gap from every other copy. It works on polygons, so
// that a drag needs no answer from the server, which checks the exact curves afterwards.

/**
 * @import {Box, Xy} from "view"
 * @import {Pose} from "state"
 * @typedef {{box: Box, corners: Xy[]}} Stretch A few sides in a row.
 * @typedef {{loops: Xy[][], stretches: Stretch[], box: Box}} Solid An outline and its holes.
 * @typedef {{solid: Solid, least: number, isPlate: boolean}} Obstacle
 */

/** So many sides share one box. */
const SIDES = 12;
/** Millimetres by which a distance may fall short, so that a copy can slide along one that it is just a gap from. */
const ROUNDING = 0.005;
/** Two polygons that are this near may cross. */
const TOUCHING = 1e-4;
/** A slide finds its stop to within the first in millimetres, and takes no longer strides than the second. */
const FINEST = 0.004;
const LONGEST_STRIDE = 8;
/** The directions in which a free place is looked for, and the distances in each. */
const DIRECTIONS = 16;
const DISTANCES = 8;

/** @type {(pose: Pose, place: Xy) => Xy} */
export const placed = ({ turn: [cos, sin], shift }, [x, y]) => [x * cos - y * sin + shift[0], x * sin + y * cos + shift[1]];

/** @type {(places: Xy[]) => Box} */
export function boxRound(places) {
  /** @type {Box} */
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of places) {
    [box[0], box[1], box[2], box[3]] = [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)];
  }
  return box;
}

/** @type {(loops: Xy[][]) => Solid} */
export function solidOf(loops) {
  /** @type {Stretch[]} */
  const stretches = [];
  for (const loop of loops) {
    const closed = [...loop, loop[0]];
    for (let first = 0; first < loop.length; first += SIDES) {
      const corners = closed.slice(first, first + SIDES + 1);
      stretches.push({ corners, box: boxRound(corners) });
    }
  }
  return { loops, stretches, box: boxRound(loops[0]) };
}

/**
 * Whether box `a`, moved `by` so much, comes within `reach` of `b`.
 * @type {(a: Box, by: Xy, b: Box, reach: number) => boolean}
 */
function isNear(a, [x, y], b, reach) {
  return a[0] + x - reach <= b[2] && b[0] <= a[2] + x + reach && a[1] + y - reach <= b[3] && b[1] <= a[3] + y + reach;
}

/** @type {(loop: Xy[], place: Xy) => boolean} */
export function encloses(loop, [x, y]) {
  let isInside = false;
  for (let i = 0, last = loop.length - 1; i < loop.length; last = i++) {
    const [from, to] = [loop[last], loop[i]];
    const spans = from[1] > y !== to[1] > y;
    if (spans && x < from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0])) isInside = !isInside;
  }
  return isInside;
}

/** @type {(loops: Xy[][], place: Xy) => boolean} */
export const hasMetalAt = (loops, place) => encloses(loops[0], place) && !loops.slice(1).some((hole) => encloses(hole, place));

/** @type {(place: Xy, from: Xy, to: Xy) => number} */
function distanceToSide(place, from, to) {
  const [x, y, alongX, alongY] = [place[0] - from[0], place[1] - from[1], to[0] - from[0], to[1] - from[1]];
  const share = Math.max(0, Math.min(1, (x * alongX + y * alongY) / (alongX * alongX + alongY * alongY || 1)));
  return Math.sqrt((x - share * alongX) ** 2 + (y - share * alongY) ** 2);
}

/** @type {(place: Xy, from: Xy, to: Xy) => boolean} */
const isLeftOf = (place, from, to) => (to[0] - from[0]) * (place[1] - from[1]) > (to[1] - from[1]) * (place[0] - from[0]);

/** @type {(a: Xy, b: Xy, c: Xy, d: Xy, least: number) => boolean} */
function sidesAreNearer(a, b, c, d, least) {
  const cross = isLeftOf(a, c, d) !== isLeftOf(b, c, d) && isLeftOf(c, a, b) !== isLeftOf(d, a, b);
  // The other two ends are the first of the next sides.
  return cross || distanceToSide(a, c, d) < least || distanceToSide(c, a, b) < least;
}

/** @type {(own: Stretch, by: Xy, other: Stretch, least: number) => boolean} */
function stretchesAreNearer(own, by, other, least) {
  const moved = own.corners.map(([x, y]) => /** @type {Xy} */ ([x + by[0], y + by[1]]));
  for (let i = 1; i < moved.length; i++) {
    for (let j = 1; j < other.corners.length; j++) {
      if (sidesAreNearer(moved[i - 1], moved[i], other.corners[j - 1], other.corners[j], least)) return true;
    }
  }
  return false;
}

/** @type {(solid: Solid, by: Xy, obstacle: Obstacle) => boolean} */
function isInTheWay(solid, by, { solid: other, least, isPlate }) {
  if (!isNear(solid.box, by, other.box, least)) return isPlate;
  const reach = Math.max(least - ROUNDING, TOUCHING);
  for (const theirs of other.stretches) {
    if (!isNear(solid.box, by, theirs.box, reach)) continue;
    if (solid.stretches.some((own) => isNear(own.box, by, theirs.box, reach) && stretchesAreNearer(own, by, theirs, reach))) return true;
  }
  // No edges meet, so one corner of each tells whether it lies in the other.
  const [x, y] = solid.loops[0][0];
  const isOnIt = hasMetalAt(other.loops, [x + by[0], y + by[1]]);
  /** @type {(loop: Xy[]) => Xy} */
  const cornerOf = ([corner]) => [corner[0] - by[0], corner[1] - by[1]];
  if (isPlate) return !isOnIt || other.loops.slice(1).some((hole) => encloses(solid.loops[0], cornerOf(hole)));
  return isOnIt || hasMetalAt(solid.loops, cornerOf(other.loops[0]));
}

/**
 * What a sheet has room for. `solids` are moved as one, and each question is about a shift of them.
 * @param {Solid[]} solids
 * @param {Obstacle[]} obstacles
 */
export function roomFor(solids, obstacles) {
  /** @type {(by: Xy) => boolean} */
  const isFree = (by) => !obstacles.some((obstacle) => solids.some((solid) => isInTheWay(solid, by, obstacle)));

  /**
   * As far as they get on the straight way from a free place.
   * @type {(from: Xy, to: Xy) => Xy}
   */
  function advance(from, to) {
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    /** @type {(gone: number) => Xy} */
    const after = (gone) => (gone >= length ? to : [from[0] + ((to[0] - from[0]) * gone) / length, from[1] + ((to[1] - from[1]) * gone) / length]);
    let [gone, stride] = [0, LONGEST_STRIDE];
    while (gone < length && stride > FINEST) {
      if (isFree(after(gone + stride))) gone += stride;
      else stride /= 2;
    }
    return gone ? after(gone) : from;
  }

  /**
   * Where they come to rest on the way from a free place, if they slide along what stops them.
   * @type {(from: Xy, to: Xy) => Xy}
   */
  function slide(from, to) {
    const stopped = advance(from, to);
    const along = advance(stopped, [to[0], stopped[1]]);
    return advance(along, [along[0], to[1]]);
  }

  /**
   * The place, if it is free; or else one beside it, up against what is in the way. `null` if there is none in reach.
   * @type {(wanted: Xy, reach: number) => Xy | null}
   */
  function nearestFree(wanted, reach) {
    if (isFree(wanted)) return wanted;
    for (let step = 1; step <= DISTANCES; step++) {
      for (let direction = 0; direction < DIRECTIONS; direction++) {
        const [angle, distance] = [(2 * Math.PI * direction) / DIRECTIONS, (reach * step) / DISTANCES];
        /** @type {Xy} */
        const tried = [wanted[0] + distance * Math.cos(angle), wanted[1] + distance * Math.sin(angle)];
        if (isFree(tried)) return slide(tried, wanted);
      }
    }
    return null;
  }

  return { isFree, advance, slide, nearestFree };
}
