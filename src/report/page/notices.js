// The words beside the picture: the verdict, one card for each kind of warning, and the figures.
import { addButton, append, counted, element, sentence } from "dom";
import { noticesByKind } from "picture";
import { fit } from "view";

/**
 * @import {Job, Notice} from "picture"
 * @typedef {(row: HTMLElement, number: number) => void} AddFixes Adds the buttons of the notice with that number.
 */

/** The most millimetres that are shown to each side of a notice's place. */
const ROUND_A_PLACE = 25;

/** @type {(job: Job) => string} */
export function verdictOf({ refusal, warnings, others_warned }) {
  if (refusal) return "Refused: no program was written";
  const others = others_warned > 1 ? `${others_warned} other sheets have` : "another sheet has";
  if (!warnings.length) return others_warned ? `This sheet is sound, but ${others} warnings` : "Ready to load, with no warnings";
  return `Read ${counted(warnings.length, "warning")} before cutting${others_warned ? `; ${others} warnings too` : ""}`;
}

/** @type {(notice: Notice) => string} */
export function whereAndWhatToDo({ whereabouts, layer, advice }) {
  return [whereabouts && `${whereabouts}.`, layer && `Layer "${layer}".`, advice].filter(Boolean).join(" ");
}

/** @type {(job: Job, notice: Notice) => void} */
function zoomTo({ bounds }, { place }) {
  const reach = Math.min(ROUND_A_PLACE, (bounds[2] - bounds[0]) / 6);
  if (place) fit([place[0] - reach, place[1] - reach, place[0] + reach, place[1] + reach]);
}

/**
 * A card tells one notice of its kind at a time, and steps through the others.
 * @type {(job: Job, kind: ReturnType<typeof noticesByKind>[0], label: string, addFixes?: AddFixes) => void}
 */
function addCard(job, kind, label, addFixes) {
  const card = append(element("notices"), "li");
  let current = 0;
  const words = addButton(card, "", () => zoomTo(job, kind[current].notice), "words");
  const steps = append(card, "div", "", "steps");
  const fixes = append(card, "div", "", "fixes");
  const count = document.createElement("span");
  const show = () => {
    const { notice, number } = kind[current];
    words.replaceChildren();
    append(words, "b", `${label} `);
    append(words, "span", sentence(notice.message));
    append(words, "small", whereAndWhatToDo(notice));
    words.disabled = !notice.place;
    count.textContent = `${current + 1} of ${kind.length}`;
    fixes.replaceChildren();
    addFixes?.(fixes, number);
  };
  /** @type {(by: number) => void} */
  const stepBy = (by) => {
    current = (current + by + kind.length) % kind.length;
    show();
    zoomTo(job, kind[current].notice);
  };
  if (kind.length > 1) {
    addButton(steps, "‹ Back", () => stepBy(-1));
    steps.append(count);
    addButton(steps, "Next ›", () => stepBy(1));
  }
  show();
}

/** @type {(job: Job, verdict: string, addFixes?: AddFixes) => void} */
export function showNotices(job, verdict, addFixes) {
  element("verdict").textContent = verdict;
  document.body.classList.toggle("refused", job.refusal !== null);
  document.body.classList.toggle("warned", !job.refusal && job.warnings.length + job.others_warned > 0);
  element("notices").replaceChildren();
  noticesByKind(job).forEach((kind, i) => addCard(job, kind, `!${i + 1}`, addFixes));
  element("figures").replaceChildren();
  for (const [topic, text] of [...job.heading, ...job.figures]) {
    append(element("figures"), "dt", topic);
    append(element("figures"), "dd", text);
  }
}
