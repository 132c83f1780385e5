// Decides which picture is in view, and shows it with its warnings and its layers.
import { addButton, append, element, sentence } from "dom";
import { showNotices, verdictOf } from "notices";
import { openPart, warningsOf } from "parts";
import { NO_JOB, showPicture } from "picture";
import { resetPlayer } from "player";
import { changeShown } from "server";
import { pathsOf, plateOf } from "shapes";
import { routed } from "sheets";
import { isInInches, sheetInView, state, update, watch } from "state";

/**
 * @import {Job, Notice, Unrouted} from "picture"
 * @import {Arrangement, Pen, Picture, Sheet} from "state"
 * @typedef {{picture: Picture, verdict: string, unrouted?: Unrouted}} Shown
 */

/** @type {Picture} */
const NO_PICTURE = { job: NO_JOB, pens: [], targets: [], frame: null, fixes: [] };
/** The figures that are repeated under the verdict, since a wrong size shows there first. */
const GIST = ["job", "time"];
const REFUSED = "Refused: this gives no program";

/** The picture in view. */
export let shown = NO_PICTURE;

/** @type {(message: string) => Notice} */
const asNotice = (message) => ({ kind: "", message, advice: "", place: null, whereabouts: null, layer: null });

/** @type {(job: Job) => string} */
function verdict(job) {
  if (job.refusal) return REFUSED;
  return job.warnings.length || job.others_warned ? verdictOf(job) : "No warnings";
}

/** @type {(name: string, job: Job) => string} */
function verdictOfPart(name, job) {
  const isSound = !job.refusal && !job.warnings.length;
  return isSound && warningsOf(name) ? "The drawing reads well. Its warnings are of the cut, and are on the sheets" : verdict(job);
}

/**
 * An order of more than one piece cannot be cut as it is drawn.
 * @type {() => boolean}
 */
function lacksStock() {
  const { parts = [], has_stock = true } = state.draft ?? {};
  return !has_stock && (parts.length > 1 || parts.some(({ values }) => (values.copies?.text ?? "1") !== "1"));
}

/** @type {(sheet: Sheet | undefined) => string} */
const placesOn = (sheet) => JSON.stringify([sheet?.plate, sheet?.copies.map(({ drawing, part, turn, shift }) => [drawing, part, turn, shift])]);

/**
 * A refusal on one of several sheets has the name of that sheet's program.
 * @type {(job: Job) => number}
 */
const refusedSheet = ({ title }) => Number(title.slice((state.draft?.name.length ?? 0) + 1)) || 1;

/**
 * A sheet with its route, if that is for these very places, and else without one.
 * @type {(arrangement: Arrangement, sheet: Sheet) => Shown}
 */
function ofLayout(arrangement, sheet) {
  const { plan } = state;
  const isPlanned = !sheet.cut && placesOn(plan?.arrangement?.sheets.find(({ number }) => number === sheet.number)) === placesOn(sheet);
  const picture = isPlanned && routed(sheet.number);
  if (picture) return { picture, verdict: verdict(picture.job) };
  const { size = [1, 1], path = "" } = plateOf(arrangement, sheet) ?? {};
  /** @type {Job} */
  const job = { ...NO_JOB, bounds: [0, 0, size[0], size[1]], sheet: path, units: isInInches() ? "inch" : "mm" };
  const unrouted = pathsOf(arrangement, sheet.copies);
  const refused = plan?.arrangement === arrangement ? plan.sheets.find((own) => own.job.refusal) : undefined;
  if (!refused?.job.refusal) {
    const words = sheet.cut ? "This sheet is cut, and will not change" : "The route is still to come";
    return { picture: { ...NO_PICTURE, job }, unrouted, verdict: words };
  }
  if (isPlanned && refusedSheet(refused.job) === sheet.number) return { picture: refused, verdict: REFUSED };
  const refusal = { ...refused.job.refusal, place: null };
  return { picture: { ...NO_PICTURE, job: { ...job, refusal }, fixes: refused.fixes }, unrouted, verdict: REFUSED };
}

/** @type {() => Shown} */
function whatToShow() {
  const { restart, part, arrangement, plan, draft } = state;
  const sheet = sheetInView();
  if (restart) return { picture: restart.picture, verdict: restart.whole ? "Choose where to restart" : "This restart was written" };
  if (part) return { picture: part.picture, verdict: verdictOfPart(part.name, part.picture.job) };
  if (arrangement && sheet) return ofLayout(arrangement, sheet);
  if (!plan || !draft?.parts.length) return { picture: NO_PICTURE, verdict: draft?.parts.length === 0 ? "No parts yet" : "Planning…" };
  const picture = routed(state.sheetNumber) ?? plan.sheets[0];
  const ofSettings = lacksStock() ? "the parts need sheets to lie on. Type their size under Stock, at the lower left, or use a remnant." : plan.failure;
  const failure = draft.post ? ofSettings : "no controller is chosen. Choose one below.";
  /** @type {Job} */
  const job = { ...picture.job, refusal: failure ? asNotice(failure) : picture.job.refusal, units: isInInches() ? "inch" : "mm" };
  return { picture: failure || !plan.can_save ? { ...picture, job } : picture, verdict: verdict(job) };
}

/** @type {(row: HTMLElement, number: number) => void} */
function addFixes(row, number) {
  for (const { label, change } of state.restart ? [] : (shown.fixes[number] ?? [])) {
    addButton(row, label, () => (change.do === "open" ? openPart(`${change.name}`) : changeShown(change)));
  }
}

/** @type {(pens: Pen[]) => void} */
function showPens(pens) {
  element("pens").replaceChildren();
  element("layers").hidden = !pens.length;
  for (const { layer, colour, rgb, action: present, reason } of pens) {
    const item = append(element("pens"), "li");
    append(item, "i").style.background = `rgb(${rgb})`;
    append(append(item, "span", layer), "small", reason ? `${colour}: ${reason}` : colour);
    for (const action of ["cut", "mark", "skip"]) {
      const button = addButton(item, sentence(action), () => changeShown({ do: "operation", layer, colour, action }));
      button.ariaPressed = `${action === present}`;
    }
  }
}

/** @type {() => void} */
function show() {
  const { picture, verdict, unrouted } = whatToShow();
  if (picture === shown && picture !== NO_PICTURE) return;
  shown = picture;
  showPicture(picture.job, unrouted);
  resetPlayer();
  showNotices(picture.job, verdict, addFixes);
  element("gist").textContent = picture.job.figures.flatMap(([topic, text]) => (GIST.includes(topic) ? [text] : [])).join("; ");
  // The layers do not come and go with each planning.
  if (!unrouted) showPens(picture.pens);
}

/** @type {() => string} */
function hint() {
  const [{ restart, part }, sheet] = [state, sheetInView()];
  if (restart) return restart.whole ? "Click the path where the table stopped. Scroll to zoom." : "Scroll to zoom.";
  if (part) return "Click a line to correct it, on every copy. Scroll to zoom.";
  if (state.isASketch) return "This is a first layout. Parts can be moved once it has been improved.";
  if (!sheet) return "Click a line to change it, or to restart there. Drag to move the view, scroll to zoom.";
  return sheet.cut ? "To change this sheet, press “Not cut after all”." : "Drag a part to move it. Click it, or press N, for more. Scroll to zoom.";
}

/** @type {() => void} */
function turnToRefusal() {
  const refused = state.plan?.arrangement && state.plan.sheets.find(({ job }) => job.refusal);
  if (refused) update({ sheetNumber: refusedSheet(refused.job) });
}

watch(() => [state.plan?.sheets], turnToRefusal);
watch(() => [state.restart, state.part, state.arrangement, state.plan?.sheets, state.sheetNumber, state.draft?.parts.length], show);
watch(() => [lacksStock()], () => element("stock").classList.toggle("wanted", lacksStock()));
watch(() => [hint()], () => (element("hint").textContent = hint()));
