// Files that are dropped on the page, or chosen with a button.
import { element } from "dom";
import { change, tell } from "server";
import { state } from "state";

const MEGABYTES = Number(element("megabytes").textContent);

/**
 * The files as one request: a line with their names and sizes, and then their bytes. If they are too large, that is
 * told at once, and nothing is sent.
 * @type {(files: File[], units?: string | null) => Blob | null}
 */
export function asRequest(files, units = null) {
  const request = new Blob([JSON.stringify({ files: files.map(({ name, size }) => [name, size]), units }), "\n", ...files]);
  if (request.size <= MEGABYTES * 1e6) return request;
  tell({ problem: `that is ${Math.ceil(request.size / 1e6)} MB, and the limit is ${MEGABYTES} MB at a time. Nothing was added.` });
  return null;
}

/** @type {(chooser: HTMLInputElement, take: (files: File[]) => Promise<void>) => void} */
export function whenChosen(chooser, take) {
  chooser.onchange = async () => {
    await take([...(chooser.files ?? [])]);
    // The same file may be chosen again, once it has been revised.
    chooser.value = "";
  };
}

/** @type {(files: File[]) => Promise<void>} */
async function addToOrder(files) {
  if (element("rack", HTMLDialogElement).open) {
    return element("rack-problem").replaceChildren("Nothing was added. To use a drawing as a remnant, put it in the folder “remnants”.");
  }
  if (state.screen !== "order") return tell({ problem: "start or open an order first, and then drop the files on it." });
  const request = files.length ? asRequest(files) : null;
  if (request) await change(request, "/drop");
}

whenChosen(element("files", HTMLInputElement), addToOrder);
element("add-files").onclick = element("add-first").onclick = () => element("files").click();
for (const type of ["dragenter", "dragover"]) {
  addEventListener(type, (drag) => {
    drag.preventDefault();
    document.body.classList.add("dropping");
  });
}
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (drop) => {
  drop.preventDefault();
  document.body.classList.remove("dropping");
  addToOrder([...(drop.dataTransfer?.files ?? [])]);
});
