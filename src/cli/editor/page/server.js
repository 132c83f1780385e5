// Speaks to the server: changes go one at a time and in order, and each is followed by the job as it then is.
import { state, update } from "state";

/**
 * @import {Arrangement, Change, Draft, OnDisk, Picture, Plan, Shop, Thumbnail, WrittenProgram} from "state"
 * @typedef {{thumbnails: Plan["thumbnails"] | null, units: Plan["units"], layout: Arrangement | null, is_a_sketch: boolean}} Stage
 * @typedef {{problem?: string, done?: string, warnings?: string[], draft?: Draft, plan?: Plan, shop?: Shop, order?: number,
 *   is_current?: boolean, on_disk?: OnDisk, concerned?: string[], is_saved?: boolean, has_job_file?: boolean, picture?: Picture,
 *   program?: string, written?: WrittenProgram[], glimpse?: {number: number, share_done: number, stage: Stage | null},
 *   rack?: import("rack").SavedRemnant[], paper?: import("paper").Paper}} Answer
 */

/** Milliseconds between the calls that keep the server running, and that look for changes on the disk. */
const HEARTBEAT = 1000;
/** Milliseconds between two looks at a planning that is under way. */
const GLIMPSES = 80;

/** Counts the requests for a planning, so that only the newest is shown. */
let asked = 0;
let queue = Promise.resolve();
/** The newest request for a planning, until it has been shown. */
let refreshing = Promise.resolve();
/** The last thing that was typed was refused, and so must not be taken as saved. */
let wasRefused = false;
/**
 * The writes that wait for a planning, or for their answer. Each gives whether it went without a word of warning.
 * @type {Set<Promise<boolean>>}
 */
const writes = new Set();

/** @type {(path: string, body?: object) => Promise<Answer>} */
export async function ask(path, body = {}) {
  try {
    const headers = { "x-order": `${state.orderNumber}` };
    const answer = await fetch(path + location.search, { method: "POST", headers, body: body instanceof Blob ? body : JSON.stringify(body) });
    return answer.ok ? await answer.json() : { problem: `that was refused: ${await answer.text()}.` };
  } catch {
    if (body instanceof Blob) return { problem: "those files could not be sent. Drop files, and not a folder." };
    return { problem: "the workbench has ended, and nothing more can be saved. Open it again from its icon." };
  }
}

/** @type {(answer: Answer) => void} */
export function tell({ problem, done, warnings = [] }) {
  update({ said: { lines: [problem ?? done ?? [], warnings].flat(), isAlarming: Boolean(problem || warnings.length) } });
}

/** @type {(more: Plan["thumbnails"] | null) => Map<string, Thumbnail>} */
const withThumbnails = (more) => (more?.length ? new Map([...state.thumbnails, ...more]) : state.thumbnails);

/**
 * Shows each stage of a planning as it comes, for as long as that is wanted.
 * @type {(isWanted: () => boolean) => Promise<void>}
 */
async function followPlanning(isWanted) {
  let seen = 0;
  while (isWanted()) {
    await new Promise((wake) => setTimeout(wake, GLIMPSES));
    const { glimpse } = isWanted() ? await ask("/glimpse", { seen }) : {};
    if (!glimpse || !isWanted()) continue;
    seen = glimpse.number;
    const { thumbnails = null, units = null, layout = null, is_a_sketch = false } = glimpse.stage ?? {};
    const laidOut = layout ? { arrangement: layout, isASketch: is_a_sketch } : {};
    update({ shareDone: glimpse.share_done, thumbnails: withThumbnails(thumbnails), units: units ?? state.units, ...laidOut });
  }
}

/**
 * A sheet that has not changed comes with only its number, and how many of the others have warnings.
 * @type {(sent: Picture | {number: number, others_warned: number}) => Picture}
 */
function whole(sent) {
  if ("job" in sent) return sent;
  const known = /** @type {Picture} */ (state.plan?.sheets.find(({ number }) => number === sent.number));
  return { ...known, job: { ...known.job, others_warned: sent.others_warned } };
}

/** @type {(number: number) => Promise<void>} */
async function showView(number) {
  const { untold } = state;
  let hasCome = false;
  followPlanning(() => !hasCome && number === asked);
  // An order that has just been opened shows its parts and its settings while it is planned.
  if (!state.draft) ask("/draft").then(({ draft }) => draft && !hasCome && number === asked && update({ draft }));
  const answer = await ask("/view", { plan: state.plan?.number ?? 0 });
  hasCome = true;
  answer.warnings?.forEach((warning) => untold.add(warning));
  if (number !== asked) return;
  // It was cancelled, perhaps from another page.
  if (!answer.problem && !answer.plan) return refresh();
  if (!answer.plan || !answer.draft) return update({ isBehind: false, problem: answer.problem });
  // A planning that the page has already comes without its pictures.
  const plan = { ...state.plan, ...answer.plan };
  if (answer.plan.sheets) plan.sheets = answer.plan.sheets.map(whole);
  const part = await partAsItNowIs(answer.draft);
  if (number !== asked) return;
  const thumbnails = withThumbnails(answer.plan.thumbnails);
  const { arrangement, units } = plan;
  update({ draft: answer.draft, plan, arrangement, thumbnails, units: units ?? state.units, part, isASketch: false, isBehind: false, problem: "" });
  if (untold.size) tell({ warnings: [...untold] });
  untold.clear();
}

/** @type {(draft: Draft) => Promise<typeof state.part>} */
async function partAsItNowIs({ parts }) {
  const name = state.part?.name;
  if (!name || !parts.some((part) => part.name === name)) return null;
  const { picture } = await ask("/drawing", { name });
  return state.part?.name === name && picture ? { name, picture } : state.part;
}

/**
 * Asks for the job as it now is. It is planned again only if something has changed.
 * @type {() => Promise<void>}
 */
export function refresh() {
  update({ isBehind: true, shareDone: 0 });
  refreshing = showView(++asked);
  return refreshing;
}

/**
 * Holds the page against the disk, where CAD, another page or a drop may have changed any file.
 * @type {() => Promise<void>}
 */
export async function check() {
  if (state.isBehind || state.screen !== "order") return;
  const number = asked;
  const answer = await ask("/state", { plan: state.plan?.number ?? 0 });
  const { plan, draft } = state;
  if (number !== asked) return;
  if (answer.problem) return update({ problem: answer.problem });
  const { is_current, is_saved, on_disk, concerned = [] } = answer;
  if (!is_current || !on_disk || !plan || is_saved !== draft?.is_saved) return refresh();
  const isAsShown = on_disk === plan.on_disk && `${concerned}` === `${plan.concerned}`;
  update({ plan: isAsShown ? plan : { ...plan, on_disk, concerned }, problem: "" });
}

/**
 * Sends a request after all earlier ones, and then asks for the job again.
 * @type {(path: string, body: object, take: (answer: Answer) => void) => Promise<void>}
 */
function send(path, body, take) {
  const number = ++asked;
  update({ isBehind: true, shareDone: 0, restart: null });
  queue = queue.then(async () => {
    take(await ask(path, body));
    // A later change is waiting, and would only cancel this planning.
    if (number === asked) refresh();
  });
  return queue;
}

/**
 * Changes the order. It has been sent, and not yet planned, when the promise ends.
 * @type {(body: object, path?: string) => Promise<void>}
 */
export function change(body, path = "/change") {
  return send(path, body, (answer) => {
    wasRefused = Boolean(answer.problem);
    // The file and the line mean nothing to someone who has only typed in a box.
    tell({ ...answer, problem: path === "/change" ? answer.problem?.replace(/^.*?, line \d+: /, "") : answer.problem });
    if (answer.draft) update({ draft: answer.draft });
  });
}

/**
 * Changes the drawing that is shown by itself, if one is, and else the order.
 * @type {(body: Change) => Promise<void>}
 */
export const changeShown = (body) => change(state.part ? { do: "for-part", name: state.part.name, change: body } : body);

/**
 * Until every change has been planned and shown. Gives whether the same order is still open.
 * @type {() => Promise<boolean>}
 */
export async function settled() {
  const order = state.orderNumber;
  while (state.isBehind && order === state.orderNumber) {
    await queue;
    await refreshing;
  }
  return order === state.orderNumber;
}

/**
 * Waits for something, and gives whether it went well and the operator has not moved on to another thing meanwhile.
 * @type {(waiting: Promise<boolean>) => Promise<boolean>}
 */
export async function isStillWanted(waiting) {
  const ended = new AbortController();
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => ended.abort(), { capture: true, signal: ended.signal });
  const isWanted = (await waiting) && !ended.signal.aborted;
  ended.abort();
  return isWanted;
}

/**
 * The operator has seen that something was refused, and goes on.
 * @type {() => void}
 */
export function forgetRefusal() {
  wasRefused = false;
}

/** @type {(path: string, body: object) => Promise<boolean>} */
async function writeOnceSettled(path, body) {
  if (!(await settled())) return false;
  if (wasRefused) {
    forgetRefusal();
    tell({ warnings: [...state.said.lines, "nothing was written."] });
    return false;
  }
  await send(path, { plan: state.plan?.number ?? 0, ...body }, (answer) => {
    update({ cannotStore: answer.has_job_file === false });
    tell(answer);
  });
  return !state.said.isAlarming;
}

/**
 * Sends a request that writes the planning on the screen, once that is the job.
 * @type {(path: string, body?: object) => void}
 */
export function write(path, body = {}) {
  const writing = writeOnceSettled(path, body);
  writes.add(writing);
  writing.then(() => writes.delete(writing));
}

/** @type {() => boolean} */
export const isWriting = () => writes.size > 0;

/**
 * Until all that was asked of the open order has been done to that order. Gives false if a write has something to say
 * that the operator must read first.
 * @type {() => Promise<boolean>}
 */
export async function finishOrder() {
  if (isWriting() && !wasRefused) tell({ done: `The order ${state.draft?.name} is written first, as soon as it has been planned.` });
  const outcomes = await Promise.all(writes);
  await queue;
  return outcomes.every(Boolean);
}

/**
 * A worker goes on calling while the page is hidden or is being printed, and a lock keeps the browser from putting
 * the page to sleep.
 * @type {() => void}
 */
export function keepServerAlive() {
  const call = `fetch(${JSON.stringify(`${location.origin}/alive${location.search}`)}, { method: "POST" })`;
  const script = `const call = () => ${call}.catch(() => {}).then(() => postMessage("called")); call(); setInterval(call, ${HEARTBEAT});`;
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  worker.onmessage = () => check();
  navigator.locks?.request("workbench", { mode: "shared" }, () => new Promise(() => {}));
}
