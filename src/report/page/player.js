// Plays the route, or goes through it cut by cut.
import { element } from "dom";
import { drawUpTo, job } from "picture";

/** The whole job takes about so many milliseconds, however large; and one pause lies between these. */
const WHOLE_JOB = 20000;
const SHORTEST_PAUSE = 50;
const LONGEST_PAUSE = 400;

const slider = element("cuts-done", HTMLInputElement);
const button = element("play", HTMLButtonElement);
let playing = 0;

/** @type {() => void} */
function showCount() {
  const { steps, steps_done } = job;
  element("count").textContent = steps.length ? `${steps_done + slider.valueAsNumber} of ${steps_done + steps.length}` : "";
}

/** @type {(steps: number) => void} */
function goTo(steps) {
  slider.valueAsNumber = steps;
  showCount();
  drawUpTo(slider.valueAsNumber);
}

/** @type {() => void} */
function stop() {
  clearInterval(playing);
  playing = 0;
  button.textContent = "Play";
}

/** @type {() => void} */
function play() {
  const count = job.steps.length;
  const pause = Math.min(LONGEST_PAUSE, Math.max(SHORTEST_PAUSE, WHOLE_JOB / count));
  button.textContent = "Pause";
  if (slider.valueAsNumber === count) goTo(0);
  playing = setInterval(() => {
    goTo(slider.valueAsNumber + Math.max(1, Math.round((count * pause) / WHOLE_JOB)));
    if (slider.valueAsNumber === count) stop();
  }, pause);
}

/**
 * For a job that has just been shown whole.
 * @type {() => void}
 */
export function resetPlayer() {
  stop();
  slider.max = `${job.steps.length}`;
  slider.value = slider.max;
  slider.disabled = button.disabled = !job.steps.length;
  showCount();
}

slider.oninput = () => {
  stop();
  goTo(slider.valueAsNumber);
};
button.onclick = () => (playing ? stop() : play());
