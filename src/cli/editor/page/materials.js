// Chooses a material by its metal, its thickness and its current.
import { fillChooser } from "boxes";
import { INCH, append, element, rounded } from "dom";
import { state, watch } from "state";

/**
 * @import {Material} from "state"
 * @typedef {{materials: Material[], chosen: string, cutter: string | null, isInInches: boolean}} Offer
 */

const NONE = "none";
/** A plate is known by a fraction of an inch with one of these below the line, if it is within this share of that. */
const FRACTIONS = [2, 4, 8, 16];
const AS_NAMED = 0.012;

/** @type {(material: Material) => string} */
const metalOf = ({ values }) => `${values.metal ?? "other"}`;
/** @type {(material: Material) => number} */
const thicknessOf = ({ values }) => Number(values.thickness ?? 0);

/** @type {(mm: number, isInInches: boolean) => string} */
function thicknessInWords(mm, isInInches) {
  if (!mm) return "not given";
  if (!isInInches) return `${rounded(mm, 2)} mm`;
  const inches = mm / INCH;
  const below = FRACTIONS.find((parts) => Math.abs(Math.round(inches * parts) / parts / inches - 1) < AS_NAMED);
  return `${rounded(inches, 3)} in${below && Math.round(inches * below) < below ? ` (${Math.round(inches * below)}/${below})` : ""}`;
}

/** @type {(material: Material) => string} */
function inWords({ name, is_own, values }) {
  return `${values.amps ? `${values.amps} A: ` : ""}${name}${is_own ? " (your own)" : ""}`;
}

/**
 * The one among some that is most like another: in thickness, then in its torch, which its name begins with, and
 * then the shop's own.
 * @type {(among: Material[], like: Material | undefined) => string}
 */
function likest(among, like) {
  /** @type {(material: Material) => number} */
  const apart = (material) => Math.abs(thicknessOf(material) - (like ? thicknessOf(like) : 0));
  /** @type {(material: Material) => number} */
  const isItsTorch = ({ name }) => Number(name.split("-")[0] === like?.name.split("-")[0]);
  const ranked = [...among].sort((a, b) => apart(a) - apart(b) || isItsTorch(b) - isItsTorch(a) || Number(b.is_own) - Number(a.is_own));
  return ranked[0]?.name ?? NONE;
}

/**
 * Whether the lists with this id show a metal while no material is in force.
 * @type {(id: string) => boolean}
 */
export function awaitsThickness(id) {
  const thicknesses = element(`${id}-thickness`, HTMLSelectElement);
  return !thicknesses.disabled && thicknesses.options[0]?.value === "";
}

/**
 * Adds the three lists, with ids that begin with `id`, and gives the function that fills them. A change to any of them
 * chooses a whole material at once, so that they never show one that is not in force. Only the first metal that is
 * chosen waits for its thickness, since there is none to go by.
 * @type {(parent: HTMLElement, id: string, choose: (name: string) => void) => (offer: Offer) => void}
 */
export function addMaterialChooser(parent, id, choose) {
  /** @type {(words: string, suffix: string, className: string) => HTMLSelectElement} */
  const addList = (words, suffix, className) => {
    const label = append(parent, "label", "", className);
    append(label, "span", words);
    return Object.assign(append(label, "select"), { id: id + suffix });
  };
  const [metals, thicknesses, rows] = [addList("Metal", "-metal", ""), addList("Thickness", "-thickness", ""), addList("Material", "", "wide")];

  let awaited = NONE;
  watch(() => [state.orderNumber, state.screen], () => (awaited = NONE));

  /** @type {(offer: Offer) => void} */
  const show = (offer) => {
    const { materials, chosen, cutter, isInInches } = offer;
    const current = materials.find(({ name }) => name.toLowerCase() === chosen.toLowerCase());
    const suitable = materials.filter((own) => own === current || !cutter || (own.values.cutter ?? cutter) === cutter);
    if (current || !suitable.some((own) => metalOf(own) === awaited)) awaited = NONE;
    const metal = current ? metalOf(current) : awaited;
    const ofMetal = suitable.filter((own) => metalOf(own) === metal);
    const asThick = ofMetal.filter((own) => current && thicknessOf(own) === thicknessOf(current));
    const allThicknesses = [...new Set(ofMetal.map(thicknessOf))].sort((a, b) => a - b);
    const allMetals = [NONE, ...new Set(suitable.map(metalOf))];
    fillChooser(metals, allMetals.map((own) => [own, own]), metal);
    /** @type {[string, string][]} */
    const plates = allThicknesses.map((mm) => [`${mm}`, thicknessInWords(mm, isInInches)]);
    fillChooser(thicknesses, awaited === NONE ? plates : [["", "choose one"], ...plates], current ? `${thicknessOf(current)}` : "");
    if (current) fillChooser(rows, asThick.map((own) => [own.name, inWords(own)]), current.name);
    else fillChooser(rows, [[chosen, chosen === NONE ? `none: choose a ${awaited === NONE ? "metal" : "thickness"}` : chosen]], chosen);
    [thicknesses.disabled, rows.disabled] = [metal === NONE, !current];
    metals.onchange = () => {
      if (current) return choose(likest(suitable.filter((own) => metalOf(own) === metals.value), current));
      awaited = metals.value;
      show(offer);
    };
    thicknesses.onchange = () => choose(likest(ofMetal.filter((own) => `${thicknessOf(own)}` === thicknesses.value), current));
    rows.onchange = () => choose(rows.value);
  };
  return show;
}
