// The list of the order's drawings, each with its picture, size, quantity, turns and warnings.
import { fillChooser, showInBox, whenChanged } from "boxes";
import { addButton, append, counted, element, inUnits } from "dom";
import { ask, change, isStillWanted, settled, tell } from "server";
import { drawSmall } from "shapes";
import { isInInches, state, update, watch } from "state";

/** @import {Change, Part} from "state" */

/** @type {[string, string][]} */
const TURNS = [["none", "no turns"], ["180", "half turns"], ["90", "quarter turns"], ["any", "any turn"]];
/** @type {[number, number]} */
const PICTURE = [52, 46];

/**
 * The rows stay, since a box in one may be typed in while a planning arrives.
 * @type {Map<string, {row: HTMLElement, show: (part: Part) => void}>}
 */
const rows = new Map();

/**
 * Shows a drawing by itself, to be corrected.
 * @type {(name: string) => Promise<void>}
 */
export async function openPart(name) {
  if (!(await isStillWanted(settled()))) return;
  const answer = await ask("/drawing", { name });
  tell(answer);
  if (answer.picture) update({ part: { name, picture: answer.picture }, copy: null, restart: null });
}

/**
 * Whole copies of a drawing on the sheets that are cut, or on the others.
 * @type {(name: string, cut: boolean) => number}
 */
export function copiesOn(name, cut) {
  const sheets = state.arrangement?.sheets.filter((sheet) => sheet.cut === cut) ?? [];
  return sheets.flatMap(({ copies }) => copies).filter(({ drawing, part }) => drawing === name && part === 1).length;
}

/**
 * Those of reading a drawing, and those of cutting it, each once for all its copies.
 * @type {(name: string) => number}
 */
export function warningsOf(name) {
  const { plan, draft, thumbnails } = state;
  const own = thumbnails.get(name)?.warnings ?? 0;
  const isAlone = draft?.parts.length === 1;
  const onSheets = plan?.sheets.flatMap(({ job }) => job.warnings).filter(({ drawn }) => drawn && (isAlone || drawn.drawing === name)) ?? [];
  const count = new Set(onSheets.map(({ kind, drawn }) => `${kind} ${drawn?.at.map(Math.round)}`)).size;
  return isAlone ? Math.max(own, count) : own + count;
}

/** @type {(part: Part) => string} */
function factsOf({ name, values }) {
  const { bounds, parts = [], drawn } = state.thumbnails.get(name) ?? {};
  const facts = bounds && (parts.length || drawn) ? [inUnits([bounds[2] - bounds[0], bounds[3] - bounds[1]], isInInches())] : [];
  if (parts.length > 1) facts.push(counted(parts.length, "part"));
  // Such a quantity is a word, and only the layout knows its number.
  if (!/^\d*$/.test(values.copies?.text ?? "")) facts.push(`${copiesOn(name, false)} laid out`);
  if (copiesOn(name, true)) facts.push(`${copiesOn(name, true)} cut`);
  return facts.join(", ");
}

/** @type {(name: string) => {row: HTMLElement, show: (part: Part) => void}} */
function makeRow(name) {
  /** @type {(body: Change) => void} */
  const changeIt = (body) => void change({ do: "for-part", name, change: body });
  const row = document.createElement("li");
  const opener = addButton(row, "", () => openPart(name), "opener");
  opener.title = "Show this drawing by itself, to correct it";
  const [canvas, words] = [append(opener, "canvas"), append(opener, "span")];
  append(words, "b", name);
  const [facts, trouble] = [append(words, "small"), append(words, "em")];
  const controls = append(row, "div");
  const quantity = append(append(controls, "label", "Qty"), "input");
  const turns = append(controls, "select", "", "with-stock");
  const remover = addButton(controls, "✕", () => changeIt({ do: "remove-part" }), "remover");
  quantity.setAttribute("aria-label", `Copies of ${name}`);
  quantity.title = "A number, or fill for as many as the last sheet holds";
  turns.setAttribute("aria-label", `Turns of ${name}`);
  remover.title = remover.ariaLabel = `Take ${name} out of the order`;
  whenChanged(quantity, (text) => changeIt({ do: "set", values: [["copies", text]] }));
  whenChanged(turns, (word) => changeIt({ do: "set", values: [["rotate", word]] }));

  /** @type {import("state").Thumbnail | undefined} */
  let drawn;
  /** @type {(part: Part) => void} */
  const show = (part) => {
    const thumbnail = state.thumbnails.get(name);
    if (thumbnail && thumbnail !== drawn) {
      drawSmall(canvas, PICTURE, thumbnail.bounds, { parts: new Path2D(thumbnail.parts.join("")), lines: new Path2D(thumbnail.drawn) });
    }
    drawn = thumbnail;
    facts.textContent = factsOf(part);
    const warnings = warningsOf(name);
    trouble.textContent = thumbnail?.is_refused ? "Refused" : warnings ? counted(warnings, "warning") : "";
    showInBox(quantity, part.values.copies?.text ?? "1");
    fillChooser(turns, TURNS, part.values.rotate?.text ?? "90");
    remover.hidden = !state.draft?.is_order;
    row.classList.toggle("chosen", name === (state.part?.name ?? state.copy?.drawing));
  };
  return { row, show };
}

/** @type {() => void} */
function showParts() {
  const [list, parts] = [element("parts"), state.draft?.parts ?? []];
  for (const [name, { row }] of rows) {
    if (parts.some((part) => part.name === name)) continue;
    row.remove();
    rows.delete(name);
  }
  parts.forEach((part, place) => {
    const own = rows.get(part.name) ?? makeRow(part.name);
    rows.set(part.name, own);
    if (list.children[place] !== own.row) list.insertBefore(own.row, list.children[place] ?? null);
    own.show(part);
  });
  document.body.classList.toggle("empty", state.draft?.parts.length === 0);
  document.body.classList.toggle("on-part", state.part !== null);
  element("part-name").textContent = state.part?.name ?? "";
}

watch(() => [state.draft, state.thumbnails, state.arrangement, state.plan?.sheets, state.part, state.copy, state.units], showParts);
element("leave-part").onclick = () => update({ part: null });
