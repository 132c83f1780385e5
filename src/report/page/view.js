// Which part of the sheet is in view: zooming, panning, the rulers, and telling a click from a drag.
import { colour, element } from "dom";

/**
 * @typedef {[number, number]} Xy
 * @typedef {[number, number, number, number]} Box Left, bottom, right and top.
 * @typedef {{move: (place: Xy) => void, drop: () => void, cancel: () => void}} Drag
 */

/** A press that moves by fewer pixels is a click. */
const CLICK = 5;
/** The width of a ruler, and the least between two of its numbers, in pixels. */
const RULER = 18;
const BETWEEN_NUMBERS = 60;
const MOST_PIXELS_IN_A_MM = 2000;

export const board = element("board");

export const view = {
  /** Pixels to a millimetre, and the pixel of the origin. */
  scale: 1,
  x: 0,
  y: 0,
  /**
   * What is to stay in view when the window changes, until the operator pans or zooms.
   * @type {Box | null}
   */
  fitted: null,
};

/** What others do with the pointer, and when the view changes. */
export const hooks = {
  /** @type {(place: Xy) => Drag | null} */
  grab: () => null,
  /** @type {(place: Xy) => void} */
  pick: () => {},
  /** @type {((isPanning: boolean) => void)[]} */
  changed: [],
};

/** @type {(place: Xy) => Xy} */
export const onScreen = ([x, y]) => [view.x + x * view.scale, view.y - y * view.scale];

/** @type {(event: MouseEvent) => Xy} */
function placeOf({ clientX, clientY }) {
  const corner = board.getBoundingClientRect();
  return [(clientX - corner.left - view.x) / view.scale, (view.y - clientY + corner.top) / view.scale];
}

/** @type {(box: Box) => void} */
export function fit(box) {
  const [left, bottom, right, top] = box;
  const [width, height] = [Math.max(1, board.clientWidth - RULER), Math.max(1, board.clientHeight - RULER)];
  view.scale = 0.94 * Math.min(width / (right - left), height / (top - bottom));
  view.x = RULER + (width - (left + right) * view.scale) / 2;
  view.y = (height + (bottom + top) * view.scale) / 2;
  view.fitted = box;
  hooks.changed.forEach((tell) => tell(false));
}

/** @type {(scale: number, x: number, y: number) => void} */
function panTo(scale, x, y) {
  Object.assign(view, { scale, x, y, fitted: null });
  hooks.changed.forEach((tell) => tell(true));
}

/**
 * Clears a canvas that covers the board, and makes its pen draw in millimetres.
 * @type {(pen: CanvasRenderingContext2D, ratio: number) => void}
 */
export function beginInMillimetres(pen, ratio) {
  pen.canvas.width = board.clientWidth * ratio;
  pen.canvas.height = board.clientHeight * ratio;
  pen.setTransform(view.scale * ratio, 0, 0, -view.scale * ratio, view.x * ratio, view.y * ratio);
  pen.lineCap = pen.lineJoin = "round";
}

/**
 * Along the left and the lower edge. The pen draws in pixels, and `unit` is the millimetres in one unit.
 * @type {(pen: CanvasRenderingContext2D, unit: number, name: string) => void}
 */
export function drawRulers(pen, unit, name) {
  const [width, base] = [board.clientWidth, board.clientHeight - RULER];
  const least = BETWEEN_NUMBERS / view.scale / unit;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((times) => times * power >= least) ?? 10);
  const pixels = step * unit * view.scale;
  /** @type {(count: number) => string} */
  const label = (count) => `${Number((count * step).toPrecision(8))}`;
  pen.fillStyle = "#ffffffe6";
  pen.fillRect(0, 0, RULER, base);
  pen.fillRect(0, base, width, RULER);
  pen.fillStyle = colour("quiet");
  pen.font = "10px system-ui, sans-serif";
  for (let count = Math.ceil((RULER - view.x) / pixels); view.x + count * pixels < width; count++) {
    pen.fillRect(view.x + count * pixels, base, 1, RULER);
    pen.fillRect(view.x + (count + 0.5) * pixels, base, 1, 4);
    pen.fillText(label(count), view.x + count * pixels + 3, base + 14);
  }
  pen.fillText(name, 0, base + 14);
  pen.rotate(-Math.PI / 2);
  for (let count = Math.ceil((view.y - base) / pixels); view.y - count * pixels > 0; count++) {
    pen.fillRect(count * pixels - view.y, 0, 1, RULER);
    pen.fillRect((count + 0.5) * pixels - view.y, RULER - 4, 1, 4);
    pen.fillText(label(count), count * pixels - view.y + 3, 11);
  }
  pen.rotate(Math.PI / 2);
}

/** @param {PointerEvent} down */
board.onpointerdown = (down) => {
  const from = { ...view };
  const drag = down.button === 0 ? hooks.grab(placeOf(down)) : null;
  let isAClick = true;
  board.setPointerCapture(down.pointerId);
  board.onpointermove = (move) => {
    const [across, up] = [move.clientX - down.clientX, move.clientY - down.clientY];
    isAClick &&= Math.hypot(across, up) < CLICK;
    if (isAClick) return;
    if (drag) drag.move(placeOf(move));
    else panTo(from.scale, from.x + across, from.y + up);
  };
  let isOver = false;
  board.onpointerup = (up) => {
    isOver = true;
    if (isAClick) hooks.pick(placeOf(up));
    else drag?.drop();
  };
  board.onlostpointercapture = () => {
    board.onpointermove = board.onpointerup = null;
    if (!isOver) drag?.cancel();
  };
};

/** @type {(wheel: WheelEvent) => void} */
function zoomAtThePointer(wheel) {
  wheel.preventDefault();
  const zoom = Math.min(wheel.deltaY < 0 ? 1.25 : 0.8, MOST_PIXELS_IN_A_MM / view.scale);
  const [x, y] = onScreen(placeOf(wheel));
  panTo(view.scale * zoom, x + (view.x - x) * zoom, y + (view.y - y) * zoom);
}

board.addEventListener("wheel", zoomAtThePointer, { passive: false });
new ResizeObserver(() => (view.fitted ? fit(view.fitted) : hooks.changed.forEach((tell) => tell(false)))).observe(board);
