// Restarts. They are made from a program that was written, so that is what is drawn while one is chosen.
import { fillChooser } from "boxes";
import { addButton, append, element } from "dom";
import { job } from "picture";
import { ask, refresh, tell } from "server";
import { state, update, watch } from "state";

/**
 * @import {Xy} from "view"
 * @import {WrittenProgram} from "state"
 */

const chooser = element("written", HTMLSelectElement);

/** @type {WrittenProgram[]} */
let written = [];

/**
 * The place of the sheet in view among those that have a program.
 * @type {() => number}
 */
const placeInView = () => Math.max(0, state.plan?.sheets.findIndex(({ number }) => number === state.sheetNumber) ?? 0);

/** @type {(whole: WrittenProgram) => Promise<void>} */
async function showWhole(whole) {
  const answer = await ask("/show", { name: whole.id });
  tell(answer);
  if (!answer.picture) return;
  const hasOthers = written.some(({ id, name }) => name === whole.name && id !== whole.id);
  const choice = hasOthers ? "the program that ran, by its time" : "the sheet that was on the table";
  const advice = written.length > 1 ? `Choose ${choice}; then click` : "Click";
  update({ part: null, restart: { picture: answer.picture, whole, status: `${advice} the place where the table stopped.` } });
}

/** @type {() => Promise<void>} */
async function chooseProgram() {
  const answer = await ask("/written");
  written = answer.written ?? [];
  if (!written.length) return tell({ problem: answer.problem ?? "no program of this job has been written on this computer." });
  const label = (/** @type {WrittenProgram} */ { name, time, is_on_disk }) => `${name}, written ${time}${is_on_disk ? ", on disk" : ""}`;
  const ofSheet = written.filter(({ sheet }) => sheet === state.sheetNumber);
  const likeliest = ofSheet.find(({ name }) => state.plan?.programs.includes(name)) ?? ofSheet[0] ?? written[0];
  fillChooser(chooser, written.map((program) => [program.id, label(program)]), likeliest.id);
  await showWhole(likeliest);
}

/** @type {(cut: number, at: Xy | null) => Promise<void>} */
async function writeRestart(cut, at) {
  const which = state.restart?.whole ? { kept: state.restart.whole.id } : { plan: state.plan?.number, sheet: placeInView() };
  const answer = await ask("/restart", { ...which, cut, at });
  const status = `This is the restart ${answer.program}, as it was written.`;
  if (answer.picture) update({ restart: { picture: answer.picture, whole: null, status } });
  tell(answer);
}

/**
 * Adds the restarts of a cut to a menu. Cuts are numbered from 0 here.
 * @type {(menu: HTMLElement, step: number, place: Xy) => void}
 */
export function offerRestarts(menu, step, place) {
  const { restart, plan } = state;
  if (restart && !restart.whole) return;
  const mayBeAnother = plan?.on_disk !== "same" || plan.drop_replaced_another;
  if (!restart && mayBeAnother) return void addButton(menu, "Restart a program that ran…", chooseProgram);
  append(menu, "b", `Cut ${step + 1} of ${job.steps.length}`);
  addButton(menu, `Restart from cut ${step + 1}`, () => writeRestart(step + 1, null));
  addButton(menu, "Restart here, in mid-cut", () => writeRestart(step + 1, place));
}

/** @type {() => void} */
function showMode() {
  document.body.classList.toggle("restarting", state.restart !== null);
  element("restart").textContent = state.restart ? "Back to the job" : "Restart…";
  chooser.hidden = !state.restart?.whole;
}

watch(() => [state.restart], showMode);
chooser.onchange = () => showWhole(written[chooser.selectedIndex]);
element("restart").onclick = () => {
  if (!state.restart) return chooseProgram();
  tell({});
  update({ restart: null });
  return refresh();
};
