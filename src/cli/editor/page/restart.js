"use strict";
// Restarts. They are made from a program that was written, so that is what is drawn while one is chosen.
/* global element, append, load, job, ask, tell, addButton, menu, closeMenu, showStatus, showSheet, refresh, plan, sheetChooser */
/* exported restarting, offerRestarts, leaveRestart */

/**
 * @typedef {{id: string, name: string, time: string, is_on_disk: boolean}} WrittenProgram
 * @typedef {{picture: Sheet, whole: WrittenProgram | null}} Restarting
 */

const writtenChooser = element("written", HTMLSelectElement);
const restartButton = element("restart", HTMLButtonElement);

/**
 * What is drawn in place of the job: a whole program to click on, or else the restart that was just written.
 * @type {Restarting | null}
 */
let restarting = null;
/** @type {WrittenProgram[]} */
let written = [];

/** @type {(next: Restarting, status: string) => void} */
function showWritten(next, status) {
  closeMenu();
  restarting = next;
  document.body.classList.add("restarting");
  restartButton.textContent = "Back to the job";
  writtenChooser.hidden = !next.whole;
  load(next.picture.job);
  element("verdict", HTMLElement).textContent = next.whole ? "Choose where to restart" : "This restart was written";
  showStatus("restart", status);
}

/** @type {() => void} */
function leaveRestart() {
  if (!restarting) return;
  restarting = null;
  document.body.classList.remove("restarting");
  restartButton.textContent = "Restart…";
  writtenChooser.hidden = true;
  tell({});
  showSheet();
}

/** @type {(whole: WrittenProgram) => Promise<void>} */
async function showWhole(whole) {
  const answer = await ask("/show", { kept: whole.id });
  if (!answer.picture) return tell(answer);
  const hasOthers = written.some(({ id, name }) => name === whole.name && id !== whole.id);
  const choice = hasOthers ? "the program that ran, by its time" : "the sheet that was on the table";
  const advice = written.length > 1 ? `Choose ${choice}; then click` : "Click";
  showWritten({ picture: answer.picture, whole }, `${advice} the place where the table stopped.`);
}

/** @type {() => Promise<void>} */
async function chooseProgram() {
  closeMenu();
  const answer = await ask("/written", {});
  written = answer.written ?? [];
  if (!written.length) return tell({ problem: answer.problem ?? "no program of this job has been written on this computer." });
  const label = (/** @type {WrittenProgram} */ { name, time, is_on_disk }) => `${name}, written ${time}${is_on_disk ? ", on disk" : ""}`;
  writtenChooser.replaceChildren(...written.map((program) => new Option(label(program))));
  const inView = plan?.programs[Math.max(0, sheetChooser.selectedIndex)];
  writtenChooser.selectedIndex = Math.max(0, written.findIndex(({ name }) => name === inView));
  await showWhole(written[writtenChooser.selectedIndex]);
}

/** @type {(cut: number, at: Xy | null) => Promise<void>} */
async function writeRestart(cut, at) {
  closeMenu();
  const which = restarting?.whole ? { kept: restarting.whole.id } : { plan: plan?.number, sheet: Math.max(0, sheetChooser.selectedIndex) };
  const answer = await ask("/restart", { ...which, cut, at });
  if (answer.picture) showWritten({ picture: answer.picture, whole: null }, `This is the restart ${answer.program}, as it was written.`);
  tell(answer);
}

/**
 * Adds the restarts of a cut to the menu. Cuts are numbered from 0 here.
 * @type {(step: number, place: Xy) => void}
 */
function offerRestarts(step, place) {
  if (restarting && !restarting.whole) return;
  const mayBeAnother = plan?.on_disk !== "same" || plan.drop_replaced_another;
  if (!restarting && mayBeAnother) return void addButton(menu, "Restart a program that ran…", chooseProgram);
  if (restarting) append(menu, "b", `Cut ${step + 1} of ${job.steps.length}`);
  addButton(menu, `Restart from cut ${step + 1}`, () => writeRestart(step + 1, null));
  addButton(menu, "Restart here, in mid-cut", () => writeRestart(step + 1, place));
}

writtenChooser.onchange = () => showWhole(written[writtenChooser.selectedIndex]);
restartButton.onclick = () => {
  if (!restarting) return chooseProgram();
  leaveRestart();
  showStatus("checking", "Checking…");
  return refresh();
};
