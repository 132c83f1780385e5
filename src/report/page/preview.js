// The preview: one job, which came with the page.
import { element } from "dom";
import { showNotices, verdictOf } from "notices";
import { draw, noticesByKind, showPicture } from "picture";
import { resetPlayer } from "player";
import { fit } from "view";

/** The kinds of warning that fit on the printed page; the style sheet hides the others. */
const PRINTED = 4;
/** The dots on paper for each pixel. */
const PRINT_RATIO = 2.5;

/** @type {import("picture").Job} */
const job = JSON.parse(element("data", HTMLScriptElement).text);
const unprinted = noticesByKind(job).length - PRINTED;

/** @type {() => void} */
function showWhole() {
  showPicture(job);
  resetPlayer();
}

document.title = `${job.title} - dxf2nc`;
element("title").textContent = job.title;
element("more").textContent = unprinted > 0 ? `and ${unprinted} more: see the preview` : "";
element("print").onclick = () => print();
onbeforeprint = () => {
  showWhole();
  fit(job.bounds);
  draw(PRINT_RATIO);
};
showNotices(job, verdictOf(job));
showWhole();
