// The order's remnants, and the dialog that picks a saved one or takes the size of another.
import { addButton, append, element, inUnits } from "dom";
import { ask, change, tell } from "server";
import { drawSmall } from "shapes";
import { isInInches, readsInches, state, watch } from "state";

/**
 * @typedef {{name: string, material: string | null, suits: boolean, doubt: string | null,
 *   size: import("view").Xy | null, path: string | null, failure: string | null}} SavedRemnant
 */

const dialog = element("rack", HTMLDialogElement);
const [size, notch] = ["remnant-size", "notch-size"].map((id) => element(id, HTMLInputElement));
const shape = element("remnant-shape", HTMLSelectElement);
const savesLeft = element("save-left", HTMLInputElement);

/**
 * A file's name, without its folder and its ending. A size stays as it is.
 * @type {(word: string) => string}
 */
export const remnantName = (word) => (/\.dxf$/i.test(word) ? word.replace(/^.*[/\\]|\.dxf$/gi, "") : word);

/** @type {(request: object) => Promise<void>} */
const changeRemnants = (request) => change(request, "/remnant");

/** @type {() => void} */
function showRemnants() {
  element("remnants").replaceChildren();
  state.draft?.remnants.forEach((word, number) => {
    const row = append(element("remnants"), "li");
    append(row, "span", `Remnant ${remnantName(word)}`);
    const remover = addButton(row, "✕", () => changeRemnants({ do: "remove", number }), "remover");
    remover.title = remover.ariaLabel = `Do not use the remnant ${remnantName(word)}`;
  });
  savesLeft.checked = state.draft?.saves_remnant ?? false;
}

/**
 * The dialog stays open on a refusal, so that what was typed can be corrected.
 * @type {(request: object) => Promise<void>}
 */
async function add(request) {
  await changeRemnants(request);
  const { lines, isAlarming } = state.said;
  if (!isAlarming) return dialog.close();
  element("rack-problem").textContent = lines.join(" ");
  tell({});
}

/** @type {(remnant: SavedRemnant) => void} */
function offerSaved({ name, material, suits, doubt, size, path, failure }) {
  const button = addButton(append(element("saved-remnants"), "li"), "", () => add({ do: "pick", name }), "opener");
  if (size && path) drawSmall(append(button, "canvas"), [90, 50], [0, 0, ...size], { sheet: new Path2D(path) });
  const words = append(button, "span");
  append(words, "b", remnantName(name));
  append(words, "small", [size && inUnits(size, isInInches()), material].filter(Boolean).join(", "));
  append(words, "em", failure ?? (suits ? (doubt ?? "") : "Of another material"));
  button.disabled = !suits || failure !== null;
}

/** @type {() => Promise<void>} */
async function openRack() {
  const answer = await ask("/rack");
  if (!answer.rack) return tell(answer);
  const isInOrder = (/** @type {SavedRemnant} */ { name }) => state.draft?.remnants.some((word) => remnantName(word) === remnantName(name));
  element("saved-remnants").replaceChildren();
  answer.rack.filter((remnant) => !isInOrder(remnant)).forEach(offerSaved);
  [size.placeholder, notch.placeholder] = isInInches() ? ["such as 36 x 24 in", "such as 12 x 8 in"] : ["such as 900 x 600 mm", "such as 300 x 200 mm"];
  size.value = notch.value = element("rack-problem").textContent = "";
  dialog.showModal();
}

watch(() => [state.draft], showRemnants);
element("add-remnant").onclick = openRack;
element("close-rack").onclick = () => dialog.close();
shape.onchange = () => (element("notch").hidden = !shape.value);
savesLeft.onchange = () => changeRemnants({ do: "save-left", is_wanted: savesLeft.checked });
element("typed-remnant").onsubmit = (submit) => {
  submit.preventDefault();
  const corner = shape.value ? { size: notch.value, is_right: shape.value.includes("right"), is_top: shape.value.includes("top") } : null;
  add({ do: "type", size: size.value, notch: corner, is_in_inches: readsInches() });
};
