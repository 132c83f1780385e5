// The page that sets a machine up, and corrects or imports its materials.
import { addVariable, fillChooser, showUnit, unitOf, withUnit } from "boxes";
import { INCH, append, element, rounded, sentence } from "dom";
import { asRequest, whenChosen } from "files";
import { addMaterialChooser, awaitsThickness } from "materials";
import { goTo, readShop } from "orders";
import { ask, tell } from "server";
import { state, watch } from "state";

/** @import {Machine} from "state" */

/** The choice for a folder that is named in the box beside it. No drive has such a name. */
const A_FOLDER = "*";

const [posts, units, places] = ["machine-post", "machine-units", "machine-output"].map((id) => element(id, HTMLSelectElement));
const [tableSize, stock, folder, materialName] = ["machine-table", "machine-stock", "machine-folder", "material-name"].map((id) => element(id, HTMLInputElement));
const dialog = element("correction", HTMLDialogElement);
const showChooser = addMaterialChooser(element("usual-material"), "usual", chooseMaterial);

let material = "none";

/** @type {() => Machine | null} */
const machine = () => state.shop?.machine ?? null;
/** @type {() => import("state").Post | undefined} */
const chosenPost = () => machine()?.posts.find(({ name }) => name === posts.value);
/** @type {() => boolean} */
const isInInches = () => units.value === "inch";

/** @type {(id: string) => (HTMLInputElement | HTMLSelectElement)[]} */
const controlsIn = (id) => [...element(id).querySelectorAll("input"), ...element(id).querySelectorAll("select")];
/** @type {(controls: (HTMLInputElement | HTMLSelectElement)[]) => Record<string, string>} */
const valuesOf = (controls) => Object.fromEntries(controls.map(({ name, value }) => [name, value]));

/** @type {(name: string) => void} */
function chooseMaterial(name) {
  material = name;
  const materials = machine()?.materials ?? [];
  showChooser({ materials, chosen: material, cutter: chosenPost()?.cutter ?? null, isInInches: isInInches() });
  const { values, is_own } = materials.find((own) => own.name === material) ?? {};
  const origin = is_own ? "It is your own." : "It is a starting point that no machine has tried: cut a test piece, and correct it.";
  element("material-about").textContent = values ? origin : "With no material, the torch pierces and cuts on the drawn line.";
  element("correct-material", HTMLButtonElement).disabled = !values;
}

/** @type {() => void} */
function showPost() {
  const [post, stored] = [chosenPost(), machine()];
  const checked = `${sentence(post?.checked ?? "")}. It has not run on a real machine: run the first program with the torch off.`;
  element("post-about").textContent = post ? checked : "";
  element("required-variables").replaceChildren();
  element("other-variables").replaceChildren();
  for (const variable of post?.variables ?? []) {
    const list = element(variable.is_required ? "required-variables" : "other-variables");
    const control = addVariable(list, variable, variable.is_required ? "" : variable.usual);
    control.value = post?.name === stored?.values.post ? (stored?.variables[variable.key] ?? "") : "";
  }
  element("further-variables").hidden = !element("other-variables").children.length;
  const cutter = stored?.materials.find(({ name }) => name === material)?.values.cutter;
  chooseMaterial(cutter && post?.cutter && cutter !== post.cutter ? "none" : material);
}

/** @type {() => void} */
function showUnits() {
  [tableSize.placeholder, stock.placeholder] = isInInches() ? ["such as 120 x 60", "such as 96 x 48"] : ["such as 3000 x 1500", "such as 2500 x 1250"];
  [tableSize, stock].forEach((box) => showUnit(box, unitOf("length", isInInches())));
  chooseMaterial(material);
}

/** @type {() => void} */
function fillForm() {
  const stored = machine();
  if (state.screen !== "machine" || !stored) return;
  const { values, prices, drives } = stored;
  element("shop-folder").textContent = stored.folder;
  element("leave-machine").hidden = !values.post;
  /** @type {[string, string][]} */
  const controllers = stored.posts.map(({ name, description }) => [name, `${description} (${name})`]);
  fillChooser(posts, values.post ? controllers : [["", "choose one"], ...controllers], values.post);
  units.value = values["output-units"].replace(/^in.*/, "inch");
  [tableSize.value, stock.value, material] = [withUnit(values.table, "mm"), withUnit(values.stock, "mm"), values.material || "none"];
  /** @type {[string, string][]} */
  const known = [...new Set([values.output, ...drives])].filter(Boolean).map((place) => [place, place]);
  fillChooser(places, [["", "beside each job"], ...known, [A_FOLDER, "a folder of their own…"]], values.output);
  element("machine-folder-label").hidden = true;
  controlsIn("prices").forEach((box) => (box.value = `${prices?.[box.name] ?? prices?.[box.name.replaceAll("_", "-")] ?? ""}`));
  showPost();
  showUnits();
}

/**
 * Gives whether it was stored.
 * @type {() => Promise<boolean>}
 */
async function store() {
  const answer = await ask("/machine", {
    ...{ post: posts.value, units: units.value, table: tableSize.value, stock: stock.value, material },
    variables: valuesOf([...controlsIn("required-variables"), ...controlsIn("other-variables")]),
    output: places.value === A_FOLDER ? folder.value : places.value,
    prices: valuesOf(controlsIn("prices")),
  });
  tell(answer);
  return !answer.problem;
}

/** @type {() => void} */
function openCorrection() {
  const values = machine()?.materials.find(({ name }) => name === material)?.values ?? {};
  element("material-values").replaceChildren();
  for (const { key, label, measure } of machine()?.material_values ?? []) {
    const field = append(element("material-values"), "label");
    const unit = unitOf(measure, isInInches());
    append(field, "span", unit ? `${label}, ${unit}` : label);
    const value = values[key];
    const shown = typeof value === "number" ? rounded(value / (unit && isInInches() ? INCH : 1), 4) : (value ?? "");
    Object.assign(append(field, "input"), { name: key, defaultValue: `${shown}` });
  }
  materialName.value = material;
  element("correction-problem").textContent = "";
  dialog.showModal();
}

/** @type {() => Promise<void>} */
async function correct() {
  const changed = controlsIn("material-values").filter((box) => box instanceof HTMLInputElement && box.value !== box.defaultValue);
  const answer = await ask("/material", { from: material, name: materialName.value, values: valuesOf(changed), is_in_inches: isInInches() });
  element("correction-problem").textContent = sentence(answer.problem?.replace(/^.*?, line \d+: /, "") ?? "");
  if (answer.problem) return;
  dialog.close();
  tell(answer);
  await readShop();
  chooseMaterial(materialName.value.trim());
}

/** @type {(files: File[]) => Promise<void>} */
async function importTables(files) {
  const request = files.length ? asRequest(files, element("import-units", HTMLSelectElement).value || null) : null;
  if (!request || !(await store())) return;
  const answer = await ask("/import", request);
  tell({ ...answer, problem: answer.problem?.replace(/Give (the machine's|the other).*/, "Choose its units beside the button, and import it again.") });
  await readShop();
  chooseMaterial(material);
}

watch(() => [state.screen], fillForm);
posts.onchange = showPost;
units.onchange = showUnits;
places.onchange = () => (element("machine-folder-label").hidden = places.value !== A_FOLDER);
element("machine-form").onsubmit = async (submit) => {
  submit.preventDefault();
  if (awaitsThickness("usual")) tell({ problem: "choose the thickness of your usual material, or choose no metal." });
  else if (await store()) goTo("orders");
};
// The settings hold the materials, so they are stored first.
element("correct-material").onclick = async () => (await store()) && openCorrection();
element("import-materials").onclick = () => element("tables").click();
whenChosen(element("tables", HTMLInputElement), importTables);
element("close-correction").onclick = () => dialog.close();
element("correction-form").onsubmit = (submit) => {
  submit.preventDefault();
  correct();
};
