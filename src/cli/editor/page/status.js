// The bar above an order: how it stands to the disk, Save, Undo and Redo; and what the last action came to.
import { element, sentence } from "dom";
import { awaitsThickness } from "materials";
import { change, check, forgetRefusal, isWriting, tell, write } from "server";
import { state, watch } from "state";

/** Milliseconds for which good news is shown. A warning stays until it is clicked. */
const GOOD_NEWS = 8000;

const [save, undo, redo] = ["save", "undo", "redo"].map((id) => element(id, HTMLButtonElement));
const said = element("said");
let fading = 0;

/**
 * A class for the bar, and its words.
 * @type {() => [string, string]}
 */
export function statusNow() {
  const { plan, draft, restart, problem } = state;
  if (restart) return ["restart", restart.status];
  if (state.isBehind) return ["planning", state.isASketch ? "Improving the layout…" : "Planning…"];
  if (problem || !plan || !draft) return ["other", sentence(problem)];
  const { on_disk, programs, concerned, can_save } = plan;
  const [count, first] = [concerned.length, concerned[0]];
  if (can_save && !programs.length) {
    if (on_disk === "other") return [on_disk, "A program on disk is NOT wanted any more. Save puts it away."];
    return [on_disk, "Every sheet is marked as cut, so there is nothing to load."];
  }
  const name = count > 1 ? `${first} and ${count - 1} more` : first;
  const [is, these, them] = count > 1 ? ["are", "these programs", "them"] : ["is", "this program", "it"];
  if (on_disk === "other") return [on_disk, `${name} on disk ${is} NOT ${these}. ${can_save ? "Save before you load." : `Do not load ${them}.`}`];
  if (on_disk === "missing") return [on_disk, can_save ? `Not saved: ${name} ${is} not on disk yet.` : "There is no program."];
  if (draft.is_saved) return [on_disk, `Saved: ${name} on disk ${is} ${these}.`];
  if (state.cannotStore) return [on_disk, `Saved: ${name} on disk ${is} ${these}. Your choices cannot be kept.`];
  return ["missing", `${name} on disk ${is} ${these}, but the job file is not saved.`];
}

/** @type {() => void} */
function showBar() {
  const [className, textContent] = statusNow();
  const { draft, plan, isBehind } = state;
  Object.assign(element("disk"), { className, textContent });
  element("disk").style.setProperty("--done", `${Math.min(100, 100 * state.shareDone)}%`);
  element("title").textContent = draft?.name ?? "";
  document.title = draft ? `${draft.name} - dxf2nc` : "dxf2nc";
  document.body.classList.toggle("busy", className === "planning");
  // A click that ends the typing in a box starts a planning, and must still find Save ready.
  save.disabled = !isBehind && !plan?.can_save && (!draft?.parts.length || draft.is_saved);
  undo.disabled = !draft?.can_undo;
  redo.disabled = !draft?.can_redo;
}

/** @type {() => void} */
function showSaid() {
  const { lines, isAlarming } = state.said;
  said.textContent = lines.map(sentence).join("\n");
  said.className = isAlarming ? "alarm" : "";
  said.hidden = !lines.length;
  clearTimeout(fading);
  if (!isAlarming && state.screen === "order") fading = setTimeout(() => (said.hidden = true), GOOD_NEWS);
}

/** @type {(key: KeyboardEvent) => void} */
function pressByKey(key) {
  if (!(key.ctrlKey || key.metaKey) || state.screen !== "order" || document.querySelector("dialog[open]")) return;
  const button = { s: save, z: key.shiftKey ? redo : undo, y: redo, p: element("print") }[key.key.toLowerCase()];
  const box = key.target instanceof HTMLInputElement && key.target.type === "text" ? key.target : null;
  const isTyping = box && box.value !== box.defaultValue;
  if (!button || (isTyping && (button === undo || button === redo))) return;
  key.preventDefault();
  // What is being typed counts first. The job is then planned again, and is saved only once it has been shown.
  forgetRefusal();
  box?.blur();
  if (!state.restart) button.click();
}

/**
 * The second half of a double click would take a mark off again, or remove the row that has moved under the pointer.
 * @type {(click: MouseEvent) => void}
 */
function ignoreSecondClick(click) {
  if (click.detail > 1 && click.target instanceof Element && click.target.closest("#mark, .remover")) click.stopPropagation();
}

watch(() => [state.plan, state.draft, state.restart, state.problem, state.isBehind, state.isASketch, state.shareDone], showBar);
watch(() => [state.said], showSaid);
// This comes before the box that is left sends its change.
save.onpointerdown = forgetRefusal;
save.onclick = () => {
  if (awaitsThickness("material")) return tell({ problem: "nothing was saved. Choose the thickness of the metal first." });
  // A browser does not always tell a box that its typing has ended.
  for (const box of element("order").querySelectorAll("input:not([type])")) {
    if (box instanceof HTMLInputElement && box.value !== box.defaultValue) box.dispatchEvent(new Event("change"));
  }
  write("/save");
};
undo.onclick = () => change({ do: "undo" });
redo.onclick = () => change({ do: "redo" });
said.onclick = () => tell({});
addEventListener("keydown", pressByKey);
addEventListener("click", ignoreSecondClick, { capture: true });
// The drawing or the program may have been changed in another window.
addEventListener("focus", () => {
  if (state.isBehind || state.restart) return;
  Object.assign(element("disk"), { className: "planning", textContent: "Checking…" });
  check().then(showBar);
});
addEventListener("beforeunload", (leaving) => {
  if (isWriting() || (state.draft?.can_undo && !state.draft.is_saved && !state.cannotStore)) leaving.preventDefault();
});
