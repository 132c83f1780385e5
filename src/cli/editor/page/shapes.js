// Small pictures, and the paths of the copies on a sheet.
import { colour, penOf } from "dom";

/**
 * @import {Box} from "view"
 * @import {Arrangement, Copy, Lot, Plate, Pose, Shape, Sheet} from "state"
 */

/** @type {WeakMap<Shape, {whole: Path2D, outline: Path2D}>} */
const parsed = new WeakMap();

/** @type {(arrangement: Arrangement, copy: Copy) => Lot | undefined} */
export const lotOf = ({ lots }, { drawing }) => lots.find(({ name }) => name === drawing);

/**
 * A sheet that is cut may hold a drawing, or be a plate, that the order no longer has.
 * @type {(arrangement: Arrangement, copy: Copy) => Shape | undefined}
 */
export const shapeOf = (arrangement, copy) => lotOf(arrangement, copy)?.parts[copy.part - 1];

/** @type {(arrangement: Arrangement, sheet: Sheet) => Plate | undefined} */
export const plateOf = ({ plates }, sheet) => plates.find(({ key }) => key === sheet.plate);

/** @type {(pose: Pose) => DOMMatrix} */
const matrixOf = ({ turn: [cos, sin], shift }) => new DOMMatrix([cos, sin, -sin, cos, ...shift]);

/**
 * Some copies where they lie. Their holes are white if their whole outlines are filled first.
 * @type {(arrangement: Arrangement, copies: Copy[]) => import("picture").Unrouted}
 */
export function pathsOf(arrangement, copies) {
  const paths = { holes: new Path2D(), parts: new Path2D() };
  for (const copy of copies) {
    const shape = shapeOf(arrangement, copy);
    if (!shape) continue;
    const own = parsed.get(shape) ?? { whole: new Path2D(shape.path), outline: new Path2D(`M${shape.path.split("M")[1]}`) };
    parsed.set(shape, own);
    paths.holes.addPath(own.outline, matrixOf(copy));
    paths.parts.addPath(own.whole, matrixOf(copy));
  }
  return paths;
}

/**
 * Fills a canvas of so many pixels with a box of the sheet.
 * @type {(canvas: HTMLCanvasElement, pixels: [number, number], box: Box, paths: {sheet?: Path2D, parts?: Path2D, lines?: Path2D}) => void}
 */
export function drawSmall(canvas, [width, height], [left, bottom, right, top], { sheet, parts, lines }) {
  const ratio = 2 * devicePixelRatio;
  const scale = Math.min((width - 2) / (right - left), (height - 2) / (top - bottom));
  Object.assign(canvas, { width: width * ratio, height: height * ratio });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const pen = penOf(canvas);
  pen.scale(ratio, ratio);
  pen.transform(scale, 0, 0, -scale, (width - (left + right) * scale) / 2, (height + (bottom + top) * scale) / 2);
  pen.lineWidth = 0.5 / scale;
  pen.strokeStyle = colour("cut");
  for (const [path, name] of /** @type {const} */ ([[sheet, "scrap"], [parts, "part"], [lines, ""]])) {
    if (!path) continue;
    pen.fillStyle = name ? colour(name) : "transparent";
    pen.fill(path, "evenodd");
    pen.stroke(path);
  }
}
