// Finding and making elements, and the words and numbers that go in them.

export const INCH = 25.4;

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`no element ${id}`);
  return /** @type {T} */ (found);
}

/**
 * Names come from files, so text is only ever added as text.
 * @type {<K extends keyof HTMLElementTagNameMap>(parent: Element, tag: K, text?: string, className?: string) =>
 *   HTMLElementTagNameMap[K]}
 */
export function append(parent, tag, text = "", className = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  if (className) child.className = className;
  return child;
}

/** @type {(parent: Element, label: string, act: () => void, className?: string) => HTMLButtonElement} */
export function addButton(parent, label, act, className = "") {
  const button = append(parent, "button", label, className);
  button.type = "button";
  button.onclick = act;
  return button;
}

/**
 * With a capital, unless it begins with the name of a file.
 * @type {(text: string) => string}
 */
export const sentence = (text) => (/^\S+\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1));

/** @type {(count: number, noun: string, plural?: string) => string} */
export const counted = (count, noun, plural = `${noun}s`) => `${count} ${count === 1 ? noun : plural}`;

/** @type {(value: number, decimals: number) => number} */
export const rounded = (value, decimals) => Number(value.toFixed(decimals));

/**
 * Lengths in millimetres, as in "30 x 20 mm".
 * @type {(lengths: number[], isInInches: boolean) => string}
 */
export function inUnits(lengths, isInInches) {
  const numbers = lengths.map((mm) => (isInInches ? rounded(mm / INCH, 3) : rounded(mm, 1)));
  return `${numbers.join(" x ")} ${isInInches ? "in" : "mm"}`;
}

/**
 * One of the colours that the style sheet names.
 * @type {(name: string) => string}
 */
export const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** @type {(canvas: HTMLCanvasElement) => CanvasRenderingContext2D} */
export const penOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
