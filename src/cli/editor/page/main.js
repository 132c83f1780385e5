// Starts the workbench: on the order that it was opened with, or else on the set-up or the list of orders.
import "contours";
import "copies";
import { element } from "dom";
import "files";
import "machine";
import "options";
import "paper";
import { goToOrder, readShop } from "orders";
import { keepServerAlive } from "server";
import { update } from "state";
import "status";

// A layout is seen better without them.
element("show-numbers", HTMLInputElement).checked = false;
keepServerAlive();
const shop = await readShop();
if (shop?.order) goToOrder(shop.order);
else update({ screen: shop?.machine && !shop.machine.values.post ? "machine" : "orders" });
