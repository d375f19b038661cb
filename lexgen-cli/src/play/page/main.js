// Holds the input, and keeps the page in step with it and with the spec's file.

import { find } from "./dom.js";
import { edited, inputOf } from "./input.js";
import { showSpec } from "./spec.js";
import { showSteps } from "./steps.js";
import { showProblem, showTokens } from "./tokens.js";

/**
 * @typedef {import("./spec.js").Spec} Spec
 * @typedef {import("./spec.js").Example} Example
 * @typedef {import("./tokens.js").Page} Page
 * @typedef {import("./steps.js").Run} Run
 */

const POLL_MILLISECONDS = 300;
const field = find("input", HTMLTextAreaElement);
const modes = find("mode", HTMLSelectElement);
const status = find("status", HTMLElement);
const all = find("all", HTMLInputElement);

/** @type {?Spec} */
let spec = null;
let version = "";
let input = inputOf(new Uint8Array());
let isWithinLine = false;

/** @type {<T>(path: string, options?: RequestInit) => Promise<T & {problem?: ?string}>} */
async function ask(path, options = {}) {
  const response = await fetch(path, options);
  return response.ok ? response.json() : { problem: await response.text() };
}

/** @type {<T>(path: string, place: string) => Promise<T & {problem?: ?string}>} */
function askAboutInput(path, place) {
  const start = `mode=${Math.max(0, modes.selectedIndex)}&within=${Number(isWithinLine)}`;
  return ask(`${path}?${start}&${place}`, { method: "POST", body: input.bytes });
}

/**
 * Runs one call at a time. Of those that come meanwhile, only the last runs.
 * @type {(work: (place: string) => Promise<void>) => (place: string) => Promise<void>}
 */
function latestOnly(work) {
  let waiting = "";
  let isBusy = false;
  return async (place) => {
    waiting = place;
    if (isBusy) return;
    isBusy = true;
    while (waiting) {
      const next = waiting;
      waiting = "";
      await work(next).catch(reportSilence);
    }
    isBusy = false;
  };
}

function reportSilence() {
  status.textContent = "lexgen does not answer. Is it still running?";
}

const updateSteps = latestOnly(async (place) => {
  all.onchange = () => updateSteps(place);
  /** @type {Run & {problem?: ?string}} */
  const run = await askAboutInput("/steps", `${place}&all=${Number(all.checked)}`);
  if (spec) showSteps(spec, run.problem ? null : run);
});

const updateTokens = latestOnly(async (place) => {
  /** @type {Page & {problem?: ?string}} */
  const page = await askAboutInput("/tokens", place);
  if (page.problem) showProblem(page.problem);
  else if (spec) showTokens(spec, page, chooseMatch);
  updateSteps(place);
});

/** @type {(index: number, isShown: boolean) => void} */
function chooseMatch(index, isShown) {
  if (isShown) updateSteps(`index=${index}`);
  else updateTokens(`index=${index}`);
}

function updateAtCaret() {
  updateTokens(`offset=${input.offsets[field.selectionStart] ?? input.bytes.length}`);
}

/** @type {(bytes: number[], offset: number) => void} */
function setInput(bytes, offset) {
  input = inputOf(Uint8Array.from(bytes));
  field.value = input.text;
  field.setSelectionRange(0, 0);
  field.scrollTop = 0;
  updateTokens(`offset=${offset}`);
}

/** @type {(example: Example) => void} */
function tryExample(example) {
  const repeats = [...example.repeated_bytes, ...example.repeated_bytes, ...example.repeated_bytes];
  const bytes = example.whole_input_bytes ?? example.input_bytes;
  if (example.whole_input_bytes) modes.selectedIndex = 0;
  else modes.value = example.mode;
  isWithinLine = !example.whole_input_bytes && !example.at_line_start;
  // The match to show is the one that holds the first byte after the prefix.
  const prefixLength = bytes.length - example.input_bytes.length;
  setInput([...bytes, ...repeats], prefixLength + 1);
}

async function load() {
  const isFirst = spec === null;
  const mode = modes.value;
  /** @type {Spec} */
  const loaded = await ask("/spec");
  spec = loaded;
  showSpec(loaded, tryExample);
  modes.replaceChildren(...loaded.modes.map((name) => new Option(name, name, false, name === mode)));
  if (isFirst && field.value === "") setInput(loaded.input, 0);
  else updateAtCaret();
}

async function poll() {
  /** @type {{version: string, problem?: ?string}} */
  const answer = await ask("/version");
  if (status.textContent !== (answer.problem ?? "")) status.textContent = answer.problem ?? "";
  if (answer.version !== version) await load();
  version = answer.version;
}

field.oninput = () => {
  input = edited(input, field.value, field.selectionEnd);
  isWithinLine = false;
  updateAtCaret();
};
modes.onchange = updateAtCaret;
for (;;) {
  await poll().catch(reportSilence);
  await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
}
