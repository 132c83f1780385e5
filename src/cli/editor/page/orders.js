// The first page: the recent orders and a new one; and going from one page to another.
import { addButton, append, counted, element, sentence } from "dom";
import { ask, finishOrder, isStillWanted, refresh, tell } from "server";
import { beginOrder, state, update, watch } from "state";

/** @import {Recent, Shop} from "state" */

const nameBox = element("order-name", HTMLInputElement);
const search = element("find-order", HTMLInputElement);

/**
 * Reads the shop's folder again.
 * @type {() => Promise<Shop | null>}
 */
export async function readShop() {
  const answer = await ask("/shop");
  if (answer.shop) update({ shop: answer.shop });
  else tell(answer);
  return answer.shop ?? null;
}

/** @type {(screen: "orders" | "machine") => Promise<void>} */
export async function goTo(screen) {
  if (await readShop()) update({ screen });
}

/** @type {(number: number) => void} */
export function goToOrder(number) {
  if (number !== state.orderNumber) beginOrder(number);
  tell({});
  update({ screen: "order" });
  refresh();
}

/** @type {(path: string, name: string) => Promise<void>} */
async function open(path, name) {
  if (!(await isStillWanted(finishOrder()))) return;
  const unsaved = (await readShop())?.unsaved;
  if (unsaved && !confirm(`The order ${unsaved} has changes that are not saved. Leave it, and lose them?`)) return;
  const answer = await ask(path, { name });
  if (!answer.order) return tell(answer);
  nameBox.value = "";
  goToOrder(answer.order);
}

/** @type {(order: Recent) => string} */
function progressOf({ drawings, sheets, cut }) {
  const done = cut === sheets ? "all cut" : `${cut} cut`;
  return [counted(drawings, "drawing"), ...(sheets ? [counted(sheets, "sheet"), done] : [])].join(", ");
}

/** @type {() => void} */
function showOrders() {
  const { recent = [], machine = null, failure = null } = state.shop ?? {};
  element("recent").replaceChildren();
  for (const order of recent.filter(({ name }) => name.toLowerCase().includes(search.value.toLowerCase()))) {
    const button = addButton(append(element("recent"), "li"), "", () => open("/open", order.id), "opener");
    append(append(button, "b", order.name), "small", order.folder ? `in the folder ${order.folder}` : "");
    append(button, "span", progressOf(order));
    append(button, "span", order.time);
  }
  search.hidden = !recent.length;
  const { post, material, stock } = machine?.values ?? {};
  element("machine-gist").textContent = sentence(failure ?? "") || [post, material, stock].filter(Boolean).join(", ") || "No machine is set up.";
  element("machine-gist").className = failure ? "problem" : "";
  element("to-machine").hidden = !machine;
  element("to-order").hidden = !state.shop?.order;
  element("to-order").textContent = state.shop?.order === state.orderNumber ? `Back to ${state.draft?.name}` : "To the open order";
}

watch(() => [state.shop, state.draft?.name], showOrders);
watch(() => [state.screen], () => ["orders", "machine", "order"].forEach((id) => (element(id).hidden = id !== state.screen)));
search.oninput = showOrders;
element("new-order").onsubmit = (submit) => {
  submit.preventDefault();
  open("/new", nameBox.value);
};
element("to-order").onclick = () => goToOrder(state.shop?.order ?? 0);
for (const [id, screen] of /** @type {const} */ ([["to-orders", "orders"], ["leave-machine", "orders"], ["to-machine", "machine"]])) {
  element(id).onclick = () => {
    tell({});
    goTo(screen);
  };
}
