// The controls for the options of the order, or of the drawing that is shown by itself.
import { addVariable, fillChooser, showInBox, showUnit, unitOf, whenChanged, withUnit } from "boxes";
import { INCH, element, rounded } from "dom";
import { addMaterialChooser } from "materials";
import { change, changeShown } from "server";
import { isInInches, readsInches, state, watch } from "state";

const fields = /** @type {NodeListOf<HTMLInputElement | HTMLSelectElement>} */ (document.querySelectorAll("[data-flag]"));
const posts = element("post", HTMLSelectElement);
const showMaterial = addMaterialChooser(element("material-lists"), "material", (name) => change({ do: "set", values: [["material", name]] }));

/**
 * The value that the job was planned with, in the unit that a bare number is read in. Empty if it is not known.
 * @type {(field: HTMLElement) => string}
 */
function plannedWith({ id, dataset: { measure } }) {
  const { process, layout } = state.plan ?? {};
  /** @type {Record<string, unknown>} */
  const inForce = { ...process, gap: layout?.gap_mm, margin: layout?.margin_mm };
  const value = inForce[id.replaceAll("-", "_")];
  if (!measure) return typeof value === "string" || typeof value === "number" ? `${value}` : "";
  return typeof value === "number" ? inUnitOf(measure, value) : "";
}

/** @type {(measure: string, metric: number) => string} */
function inUnitOf(measure, metric) {
  const shown = metric / (isInInches() ? INCH : 1);
  return `${rounded(shown, measure === "speed" ? 1 : 4)} ${unitOf(measure, isInInches())}`;
}

/**
 * What holds when nothing is given, with its lengths in the unit of the box.
 * @type {(field: HTMLElement) => string}
 */
const usualOf = ({ dataset: { usual = "" } }) => usual.replace(/([\d.]+) mm\b(?!\/)/g, (_, mm) => inUnitOf("length", Number(mm)));

/**
 * A box shows the operator's own value, and else in grey the one that holds in its place.
 * @type {(field: HTMLInputElement | HTMLSelectElement, values: import("state").Values) => void}
 */
function showField(field, values) {
  const { text = "", is_own = false } = values[field.id] ?? {};
  const [own, behind] = is_own ? [text, ""] : ["", text];
  const planned = plannedWith(field);
  if (field instanceof HTMLSelectElement) {
    field.options[0].text = `(${behind || (own ? "usual" : planned || field.dataset.usual)})`;
    field.value = [...field.options].find(({ value }) => value && value.startsWith(own.toLowerCase()) && own)?.value ?? "";
  } else if (field.type === "checkbox") {
    field.checked = text === "true";
  } else {
    const { measure } = field.dataset;
    /** @type {(stored: string) => string} */
    const unmistakable = (stored) => (measure && readsInches() !== false ? withUnit(stored, unitOf(measure, false)) : stored);
    showInBox(field, unmistakable(own));
    showUnit(field, measure && readsInches() !== null ? unitOf(measure, isInInches()) : "");
    field.placeholder = (measure ? planned || unmistakable(behind) : behind || planned) || usualOf(field);
    const output = /** @type {HTMLElement} */ (field.nextElementSibling);
    output.textContent = own && planned && measure && !state.isBehind ? `= ${planned}` : "";
  }
}

/** @type {() => void} */
function showOptions() {
  const { draft, part } = state;
  if (!draft) return;
  const ofPart = draft.parts.find(({ name }) => name === part?.name)?.values;
  fields.forEach((field) => showField(field, ofPart && field.closest(".for-a-part") ? ofPart : draft.values));
  const stock = element("stock", HTMLInputElement);
  const example = `such as ${isInInches() ? "96 x 48" : "2500 x 1250"}${readsInches() === null ? " mm" : ""}`;
  stock.placeholder = draft.values.stock?.is_own === false ? `your usual, ${withUnit(draft.values.stock.text, "mm")}` : example;
  document.body.classList.toggle("has-stock", draft.has_stock);
  const names = draft.post ? draft.posts : ["", ...draft.posts];
  fillChooser(posts, names.map((name) => [name, name || "choose one"]), draft.post?.name ?? "");
  const cutter = draft.post?.cutter ?? null;
  showMaterial({ materials: draft.materials, chosen: draft.material ?? "none", cutter, isInInches: isInInches() });
}

/** @type {() => void} */
function addVariables() {
  const list = element("variables");
  list.querySelectorAll("label").forEach((label) => label.remove());
  list.hidden = !state.draft?.post?.variables.length;
  for (const variable of state.draft?.post?.variables ?? []) {
    const control = addVariable(list, variable, state.draft?.usual_variables?.[variable.key] ?? variable.usual);
    whenChanged(control, (value) => change({ do: "variable", key: variable.key, value }));
  }
}

/** @type {() => void} */
function showVariables() {
  for (const control of element("variables").querySelectorAll("input, select")) {
    if (control instanceof HTMLInputElement) showInBox(control, state.draft?.variables[control.name] ?? "");
    if (control instanceof HTMLSelectElement) control.value = state.draft?.variables[control.name] ?? "";
  }
}

/** @type {(chosen: Element) => void} */
function showTab(chosen) {
  for (const tab of element("panel-tabs").children) {
    tab.setAttribute("aria-selected", `${tab === chosen}`);
    element(tab.getAttribute("aria-controls") ?? "").classList.toggle("behind", tab !== chosen);
  }
}

watch(() => [state.draft, state.plan, state.part, state.isBehind, state.units], showOptions);
watch(() => [state.draft?.post?.name, JSON.stringify(state.draft?.usual_variables)], addVariables);
watch(() => [state.draft], showVariables);
for (const field of fields) {
  whenChanged(field, (text) => changeShown({ do: "type", flag: field.id, text, is_in_inches: readsInches() }));
}
whenChanged(posts, (name) => change({ do: "set", values: [["post", name]] }));
for (const tab of element("panel-tabs").children) tab.addEventListener("click", () => showTab(tab));
