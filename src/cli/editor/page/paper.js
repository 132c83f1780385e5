// The order on paper: for the table, with each sheet and its route; or as a quote, with prices and no route.
import { append, counted, element, inUnits, rounded, sentence } from "dom";
import { whereAndWhatToDo } from "notices";
import { noticesByKind } from "picture";
import { ask, settled, tell } from "server";
import { plateOf } from "shapes";
import { plateInWords } from "sheets";
import { isInInches, state, watch } from "state";
import { statusNow } from "status";

/**
 * @import {Box, Xy} from "view"
 * @import {Job} from "picture"
 * @import {Plan} from "state"
 * @typedef {{name: string, part?: number | null}} PartName
 * @typedef {PartName & {copies: number, weight_kg: number | null, price?: number}} ListedPart
 * @typedef {{labels: (PartName & {at: Xy, room: number})[], time_s: number, price: number | null}} PaperSheet
 * @typedef {{parts: ListedPart[], sheets: PaperSheet[]}} Paper
 */

const POUND_IN_KG = 0.45359237;
/** The room for a sheet's picture, and the least and the greatest height of a name in it, in millimetres of paper. */
const PICTURE = [275, 135];
const SMALLEST_TEXT = 1.9;
const LARGEST_TEXT = 4;
/** A letter is about this share of its height wide. */
const LETTER = 0.56;
/** The figures of a sheet that the operator needs at the table. */
const AT_THE_TABLE = ["job", "time", "material", "toolpath"];

const paper = element("paper");

/** @type {(part: PartName) => string} */
const nameOf = ({ name, part }) => (part ? `${name}, part ${part}` : name);
/** @type {(kg: number | null) => string} */
const weight = (kg) => (!kg ? "" : isInInches() ? `${rounded(kg / POUND_IN_KG, 2)} lb` : `${rounded(kg, kg < 1 ? 3 : 2)} kg`);
/** @type {(seconds: number) => string} */
const minutes = (seconds) => `${Math.max(1, Math.round(seconds / 60))} min`;
/** @type {(numbers: number[]) => number} */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
/** @type {(job: Job, topic: string) => string} */
const figure = ({ heading, figures }, topic) => [...heading, ...figures].find(([own]) => own === topic)?.[1] ?? "";

/** @type {(parent: Element, tag: string, attributes: Record<string, string | number>) => SVGElement} */
function appendSvg(parent, tag, attributes) {
  const child = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => child.setAttribute(name, `${value}`));
  return child;
}

/**
 * Each layer is a class of the style sheet, and its path data.
 * @type {(parent: Element, box: Box, layers: Record<string, string>) => SVGElement}
 */
function addDrawing(parent, [left, bottom, right, top], layers) {
  const rim = Math.max(right - left, top - bottom) / 30;
  const svg = appendSvg(parent, "svg", { viewBox: [left - rim, -top - rim / 4, right - left + 1.25 * rim, top - bottom + 1.25 * rim].join(" ") });
  Object.entries(layers).forEach(([name, d]) => appendSvg(svg, "path", { class: name, d, transform: "scale(1 -1)" }));
  return svg;
}

/** @type {(parent: Element, headings: string[], rows: string[][], total?: string[]) => HTMLTableElement} */
function addTable(parent, headings, rows, total) {
  const table = append(parent, "table");
  const [head, body] = [append(append(table, "thead"), "tr"), append(table, "tbody")];
  headings.forEach((heading) => append(head, "th", heading));
  for (const cells of total ? [...rows, total] : rows) {
    const row = append(body, "tr", "", cells === total ? "total" : "");
    cells.forEach((cell) => append(row, "td", cell));
  }
  return table;
}

/**
 * A table of the parts, which begins with each one's number, picture and name.
 * @type {(parent: Element, parts: ListedPart[], headings: string[], cellsOf: (part: ListedPart) => string[], total: string[]) => void}
 */
function addParts(parent, parts, headings, cellsOf, total) {
  const rows = parts.map((part, i) => [`${i + 1}`, "", nameOf(part), ...cellsOf(part)]);
  const table = addTable(parent, ["No.", "", "Part", ...headings], rows, ["", "", "In all", ...total]);
  table.className = "of-parts";
  parts.forEach(({ name, part }, i) => {
    const shape = state.arrangement?.lots.find((lot) => lot.name === name)?.parts[(part ?? 1) - 1];
    if (!shape) return;
    const [xs, ys] = [0, 1].map((axis) => shape.solid[0].map((corner) => corner[axis]).sort((a, b) => a - b));
    const cells = table.tBodies[0].rows[i].cells;
    addDrawing(cells[1], [xs[0], ys[0], xs[xs.length - 1], ys[ys.length - 1]], { part: shape.path });
    append(cells[2], "small", inUnits([xs[xs.length - 1] - xs[0], ys[ys.length - 1] - ys[0]], isInInches()));
  });
}

/** @type {(title: string, facts: [string, string][]) => HTMLElement} */
function addPage(title, facts) {
  const page = append(paper, "section");
  append(page, "h1", title);
  const list = append(page, "dl");
  for (const [topic, text] of facts.filter(([, text]) => text)) {
    append(list, "dt", topic);
    append(list, "dd", text);
  }
  return page;
}

/**
 * Paper outlasts the screen, so each page says if its programs are not the ones on the disk.
 * @type {(page: HTMLElement, plan: Plan) => void}
 */
function warnIfUnsaved(page, { on_disk }) {
  if (on_disk !== "same") page.firstChild?.after(append(page, "p", statusNow()[1], "unsaved"));
}

/** @type {(number: number | undefined) => {metal: string, zero: string}} */
function metalAndZero(number) {
  const { arrangement } = state;
  const sheet = arrangement?.sheets.find((own) => own.number === number);
  if (!arrangement || !sheet) return { metal: "as drawn", zero: "At the cross marked 0,0 in the picture" };
  const isDrawn = plateOf(arrangement, sheet)?.remnant?.toLowerCase().endsWith(".dxf");
  const zero = isDrawn ? "Where the lines of its left and lower edges meet, with the remnant laid as in the picture" : "At its lower left corner";
  return { metal: plateInWords(arrangement, sheet), zero };
}

/** @type {(part: PartName) => number} */
function alreadyCut({ name, part }) {
  const copies = state.arrangement?.sheets.filter(({ cut }) => cut).flatMap((sheet) => sheet.copies) ?? [];
  return copies.filter((copy) => copy.drawing === name && copy.part === (part ?? 1)).length;
}

/** @type {(parts: ListedPart[]) => number | null} */
const weightOfAll = (parts) => (parts.some((part) => part.weight_kg === null) ? null : sum(parts.map((part) => (part.weight_kg ?? 0) * part.copies)));

/**
 * A part of which every copy is cut is on no program, and still belongs to the order.
 * @type {(toCut: ListedPart[]) => ListedPart[]}
 */
function wholeOrder(toCut) {
  const listed = new Map(toCut.map((part) => [nameOf(part), part]));
  const lots = state.arrangement?.lots;
  if (!lots) return toCut;
  const names = lots.flatMap(({ name, parts }) => parts.map((_, i) => ({ name, part: parts.length > 1 ? i + 1 : null })));
  return names.map((own) => listed.get(nameOf(own)) ?? { ...own, copies: 0, weight_kg: 0 });
}

/** @type {(plan: Plan, data: Paper) => void} */
function addCover(plan, { parts, sheets }) {
  const { job } = plan.sheets[0];
  const facts = ["date", "post", "material"].map((topic) => figure(job, topic));
  const page = addPage(`Order ${state.draft?.name}`, [["Date", facts[0]], ["Controller", facts[1]], ["Material", facts[2] || "none is chosen"]]);
  warnIfUnsaved(page, plan);
  const rows = plan.sheets.map(({ number }, i) => {
    const { metal, zero } = metalAndZero(number);
    return [`${number}`, plan.programs[i], sentence(metal), zero, `${sheets[i].labels.length}`, minutes(sheets[i].time_s)];
  });
  const cut = state.arrangement?.sheets.filter((sheet) => sheet.cut) ?? [];
  rows.push(...cut.map(({ number, copies }) => [`${number}`, "already cut", sentence(metalAndZero(number).metal), "", `${copies.length}`, ""]));
  addTable(page, ["Sheet", "Program", "Metal", "Zero", "Parts", "Time"], rows.sort((a, b) => Number(a[0]) - Number(b[0])));

  /** @type {(part: ListedPart) => string[]} */
  const cellsOf = (part) => {
    const counts = [part.copies + alreadyCut(part), alreadyCut(part), part.copies];
    return [...counts.map(String), weight(part.weight_kg), weight(weightOfAll([part]))];
  };
  const [done, left] = [sum(parts.map(alreadyCut)), sum(parts.map(({ copies }) => copies))];
  const total = [`${done + left}`, `${done}`, `${left}`, "", weight(weightOfAll(parts))];
  addParts(page, parts, ["Ordered", "Already cut", "To cut", "Weight of one", "Weight to cut"], cellsOf, total);
}

/**
 * A part too small for its name gets its number in the list.
 * @type {(svg: SVGElement, labels: PaperSheet["labels"], parts: ListedPart[], inAPaperMm: number) => void}
 */
function nameParts(svg, labels, parts, inAPaperMm) {
  const numbers = new Map(parts.map((part, i) => [nameOf(part), i + 1]));
  for (const label of labels) {
    const [name, number] = [nameOf(label), numbers.get(nameOf(label))];
    const fitting = Math.min(label.room, (2.4 * label.room) / (LETTER * name.length)) / inAPaperMm;
    const [text, height] = fitting >= SMALLEST_TEXT ? [name, fitting] : [`${number}`, label.room / inAPaperMm];
    const size = Math.max(SMALLEST_TEXT, Math.min(LARGEST_TEXT, height)) * inAPaperMm;
    appendSvg(svg, "text", { x: label.at[0], y: -label.at[1], "font-size": size, "stroke-width": size / 5 }).textContent = text;
  }
}

/** @type {(plan: Plan, data: Paper, place: number) => void} */
function addSheet(plan, { parts, sheets }, place) {
  const [{ job, number }, { labels }] = [plan.sheets[place], sheets[place]];
  const { metal, zero } = metalAndZero(number);
  /** @type {(part: ListedPart) => number} */
  const count = (part) => labels.filter((label) => nameOf(label) === nameOf(part)).length;
  const holds = parts.flatMap((part, i) => (count(part) ? [`${count(part)} × ${nameOf(part)} (no. ${i + 1})`] : []));
  /** @type {[string, string][]} */
  const figures = AT_THE_TABLE.map((topic) => [topic, figure(job, topic)]);
  const title = `${state.draft?.name}, sheet ${number}: load ${plan.programs[place]}`;
  const page = addPage(title, [["Metal", sentence(metal)], ["Zero", zero], ...figures, ["Parts", holds.join(", ")]]);
  warnIfUnsaved(page, plan);
  for (const kind of noticesByKind(job)) {
    const { notice } = kind[0];
    const others = kind.length > 1 ? ` There are ${kind.length} like this.` : "";
    append(page, "p", `${sentence(notice.message)}. ${whereAndWhatToDo(notice)}${others}`, "warning");
  }

  /** @type {Box} */
  const box = [Math.min(0, job.bounds[0]), Math.min(0, job.bounds[1]), Math.max(0, job.bounds[2]), Math.max(0, job.bounds[3])];
  const inAPaperMm = Math.max((box[2] - box[0]) / PICTURE[0], (box[3] - box[1]) / PICTURE[1]);
  const arm = 3 * inAPaperMm;
  const svg = addDrawing(page, box, {
    sheet: job.sheet,
    hole: job.holes,
    part: job.parts.join(""),
    air: job.steps.map(({ air }) => air).join("") + job.home,
    cut: job.steps.map(({ cut, leads }) => cut + leads).join(""),
    zero: `M${-arm} 0H${arm}M0 ${-arm}V${arm}`,
  });
  nameParts(svg, labels, parts, inAPaperMm);
  appendSvg(svg, "text", { x: 1.6 * arm, y: 0.9 * arm, "font-size": 1.1 * arm }).textContent = "0,0";
}

/**
 * From the price as it is printed, so that a customer who multiplies gets the same.
 * @type {(part: ListedPart) => number}
 */
const amountOf = ({ price = 0, copies }) => rounded(price, 2) * copies;

/**
 * A customer sees the prices, and not how they are made up.
 * @type {(plan: Plan, data: Paper) => void}
 */
function addQuote(plan, { parts, sheets }) {
  const { job } = plan.sheets[0];
  const material = state.draft?.materials.find(({ name }) => name === plan.process?.material)?.values;
  const metal = [material?.metal, material?.thickness && inUnits([Number(material.thickness)], isInInches())].filter(Boolean).join(", ");
  const page = addPage(`Quote: ${state.draft?.name}`, [["Date", figure(job, "date")], ["Material", metal]]);
  /** @type {(part: ListedPart) => string[]} */
  const cellsOf = (part) => [`${part.copies}`, weight(weightOfAll([part])), (part.price ?? 0).toFixed(2), amountOf(part).toFixed(2)];
  const total = [`${sum(parts.map(({ copies }) => copies))}`, weight(weightOfAll(parts)), "", sum(parts.map(amountOf)).toFixed(2)];
  addParts(page, parts, ["Quantity", "Weight", "Price of one", "Amount"], cellsOf, total);
  const cut = state.arrangement?.sheets.filter((sheet) => sheet.cut).length;
  if (cut) append(page, "p", `This is for the ${counted(sheets.length, "sheet")} still to be cut, and leaves out ${cut} already cut.`);
}

/** @type {(isAQuote: boolean) => Promise<void>} */
async function printOrder(isAQuote) {
  if (!(await settled())) return;
  const { plan } = state;
  const answer = await ask("/paper", { plan: plan?.number ?? 0 });
  const data = answer.paper;
  if (!data || !plan) return tell(answer);
  if (!data.sheets.length) return tell({ problem: "every sheet is marked as cut, so there is nothing to print." });
  if (isAQuote && data.sheets.some(({ price }) => price === null)) {
    return tell({ problem: "a quote needs prices, and a material that has a thickness. Give the prices under Orders, “Machine and materials”." });
  }
  paper.replaceChildren();
  if (isAQuote) {
    addQuote(plan, data);
  } else {
    const whole = { ...data, parts: wholeOrder(data.parts) };
    addCover(plan, whole);
    plan.sheets.forEach((_, place) => addSheet(plan, whole, place));
  }
  print();
}

// The browser's own command prints whatever is here, so nothing old may stay.
watch(() => [state.plan?.number, state.plan?.on_disk], () => paper.replaceChildren("To print an order, press Print or Quote above it."));
element("print").onclick = () => printOrder(false);
element("quote").onclick = () => printOrder(true);
