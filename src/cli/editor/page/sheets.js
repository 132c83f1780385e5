// All the sheets as small pictures, and what can be done with the one in view.
import { addButton, append, counted, element, inUnits } from "dom";
import { remnantName } from "rack";
import { change, forgetRefusal, write } from "server";
import { drawSmall, pathsOf, plateOf } from "shapes";
import { isInInches, sheetInView, state, update, watch } from "state";

/** @import {Arrangement, Picture, Sheet} from "state" */

/** @type {[number, number]} */
const PICTURE = [84, 42];

/**
 * The routed picture of a sheet, if the plan has one.
 * @type {(number: number) => Picture | undefined}
 */
export function routed(number) {
  const { plan } = state;
  return plan?.can_save && plan.programs.length ? plan.sheets.find((picture) => picture.number === number) : undefined;
}

/** @type {(arrangement: Arrangement, sheet: Sheet) => string} */
export function plateInWords(arrangement, sheet) {
  const plate = plateOf(arrangement, sheet);
  if (!plate) return "a plate that the order no longer has";
  const [size, name] = [inUnits(plate.size, isInInches()), remnantName(plate.remnant ?? "")];
  if (!plate.remnant) return `a new sheet of ${size}`;
  return name === plate.remnant ? `a remnant of ${size}` : `the remnant ${name}`;
}

/** @type {(number: number, isCut: boolean) => HTMLCanvasElement} */
function addThumbnail(number, isCut) {
  const choose = () => update({ sheetNumber: number, copy: null, part: null });
  const button = addButton(element("sheets"), "", choose, "opener");
  // A planning may replace the button before the click is complete.
  button.onpointerdown = choose;
  const warnings = isCut || state.isASketch ? 0 : (routed(number)?.job.warnings.length ?? 0);
  const [canvas, words] = [append(button, "canvas"), append(button, "span")];
  button.dataset.number = `${number}`;
  button.classList.toggle("cut", isCut);
  append(words, "b", `Sheet ${number}`);
  append(words, isCut ? "small" : "em", isCut ? " cut" : warnings ? ` ${counted(warnings, "warning")}` : "");
  return canvas;
}

/** @type {() => void} */
function showThumbnails() {
  const { arrangement, plan } = state;
  element("sheets").replaceChildren();
  if (arrangement) {
    for (const sheet of arrangement.sheets) {
      const { size = [1, 1], path = "" } = plateOf(arrangement, sheet) ?? {};
      const paths = { sheet: new Path2D(path), parts: pathsOf(arrangement, sheet.copies).parts };
      drawSmall(addThumbnail(sheet.number, sheet.cut), PICTURE, [0, 0, size[0], size[1]], paths);
    }
  } else if (plan && plan.sheets.length > 1) {
    for (const { number = 1, job } of plan.sheets) {
      drawSmall(addThumbnail(number, false), PICTURE, job.bounds, { sheet: new Path2D(job.sheet), parts: new Path2D(job.parts.join("")) });
    }
  }
}

/** @type {() => void} */
function showSheetInView() {
  const { arrangement, plan, sheetNumber } = state;
  const numbers = (arrangement?.sheets ?? plan?.sheets ?? []).map(({ number = 1 }) => number);
  if (numbers.length && !numbers.includes(sheetNumber)) return update({ sheetNumber: numbers[0] });
  for (const button of element("sheets").querySelectorAll("button")) {
    button.ariaPressed = `${button.dataset.number === `${sheetNumber}`}`;
  }
  const sheet = sheetInView();
  element("sheet-tools").hidden = !sheet;
  if (!sheet || !arrangement) return;
  element("sheet-name").textContent = `Sheet ${sheet.number}: ${counted(sheet.copies.length, "part")} on ${plateInWords(arrangement, sheet)}`;
  element("mark").textContent = sheet.cut ? "Not cut after all" : "Mark as cut";
  element("lay-out-rest").hidden = sheet.cut;
}

watch(() => [state.arrangement, state.plan?.sheets], showThumbnails);
watch(() => [state.arrangement, state.plan?.sheets, state.sheetNumber], showSheetInView);
element("lay-out-rest").onclick = () => change({ do: "lay-out-rest" });
element("mark").onclick = () => {
  forgetRefusal();
  update({ copy: null });
  write("/mark", { number: state.sheetNumber, is_cut: !sheetInView()?.cut });
};
