// Controls that show a value of the state, and that may be typed in while a new state arrives.
import { append } from "dom";
import { state, watch } from "state";

/**
 * What is being typed stays.
 * @type {(box: HTMLInputElement, value: string) => void}
 */
export function showInBox(box, value) {
  const typed = box === document.activeElement && box.value !== box.defaultValue ? box.value : null;
  box.defaultValue = value;
  if (box.value !== (typed ?? value)) box.value = typed ?? value;
}

/**
 * A bare number in a file is metric, and one that is typed may not be. So a stored value is shown with its unit.
 * @type {(stored: string, unit: string) => string}
 */
export const withUnit = (stored, unit) => (stored.includes("/") ? stored : stored.replace(/(?<=\d)(?=$|[,;]\s*[\d.]+\s*[a-z]*\s*x)/gi, ` ${unit}`));

/**
 * The unit of a length or a speed. Any other measure has none.
 * @type {(measure: string, isInInches: boolean) => string}
 */
export function unitOf(measure, isInInches) {
  /** @type {Record<string, string>} */
  const units = isInInches ? { length: "in", speed: "ipm" } : { length: "mm", speed: "mm/min" };
  return units[measure] ?? "";
}

/**
 * Shows beside the name of a box which unit a bare number in it has. Empty shows none.
 * @type {(box: HTMLElement, unit: string) => void}
 */
export function showUnit(box, unit) {
  box.previousElementSibling?.setAttribute("data-unit", unit);
}

/** @type {(box: HTMLInputElement | HTMLSelectElement, take: (value: string) => void) => void} */
export function whenChanged(box, take) {
  box.onchange = () => {
    if (box instanceof HTMLInputElement && box.type === "checkbox") return take(`${box.checked}`);
    if (box instanceof HTMLInputElement) box.defaultValue = box.value;
    take(box.value);
  };
}

/**
 * Each choice is a value and its words. A list that is unchanged is left alone, since it may be open.
 * @type {(select: HTMLSelectElement, choices: [string, string][], chosen: string) => void}
 */
export function fillChooser(select, choices, chosen) {
  if (select.dataset.choices !== JSON.stringify(choices)) {
    select.dataset.choices = JSON.stringify(choices);
    select.replaceChildren(...choices.map(([value, words]) => new Option(words, value)));
  }
  if (select.value !== chosen) select.value = chosen;
}

/**
 * A labelled control for one of a post's variables. Empty leaves it as it is `usual`.
 * @type {(parent: HTMLElement, variable: import("state").Variable, usual: string) => HTMLInputElement | HTMLSelectElement}
 */
export function addVariable(parent, { key, is_switch, is_required, help }, usual) {
  const label = append(parent, "label", "", is_required ? "variable required" : "variable");
  append(label, "span", key);
  const control = is_switch ? append(label, "select") : append(label, "input");
  control.name = key;
  if (control instanceof HTMLInputElement) control.placeholder = usual;
  else fillChooser(control, [["", `usual: ${usual === "true" ? "yes" : "no"}`], ["true", "yes"], ["false", "no"]], "");
  append(label, "small", help);
  // A post's lengths and speeds are metric in any shop, and its help begins with their unit.
  showUnit(control, help.match(/^mm(\/min)?(?![\w/])/)?.[0] ?? "");
  return control;
}

/**
 * What was being typed for one order or one drawing must not be entered for the next.
 * @type {() => void}
 */
function dropTyping() {
  const box = document.activeElement;
  if (!(box instanceof HTMLInputElement) || !box.closest("#order")) return;
  box.value = box.defaultValue;
  box.blur();
}

watch(() => [state.orderNumber, state.part?.name], dropTyping);
