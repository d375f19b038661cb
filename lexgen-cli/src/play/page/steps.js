// Steps through one match in the three automata. The states to light all come from lexgen.

import { find, make, reveal } from "./dom.js";

/**
 * @typedef {import("./spec.js").Spec} Spec
 * @typedef {{text: string, from: number, length: number, matches: number[]}} Step
 * @typedef {{svg: string, drawn: number, total: number, lit: number[][]}} Stage
 * @typedef {{steps: Step[], stages: Stage[], modes: ?Stage, kept: number, backUp: ?string, reason: string}} Run
 */

const SMALLEST_SCALE = 0.7;
const panel = find("steps-panel", HTMLElement);
const slider = find("step", HTMLInputElement);
const figures = [...panel.querySelectorAll("#stages figure")];
const modes = find("modes", HTMLElement);

/** @type {(figure: Element, stage: Stage) => void} */
function draw(figure, { svg, drawn, total }) {
  const canvas = figure.querySelector(".canvas");
  const note = figure.querySelector("small");
  if (!canvas || !note) return;
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const width = Number(picture.getAttribute("width"));
  const scale = Math.max(SMALLEST_SCALE, Math.min(0.9, (canvas.clientWidth - 18) / width));
  picture.setAttribute("width", String(width * scale));
  picture.removeAttribute("height");
  canvas.replaceChildren(picture);
  note.textContent =
    drawn < total ? `${drawn} of ${total} states are drawn.` : `${total} states.`;
}

/** @type {(figure: Element, now: number[], before: number[]) => void} */
function light(figure, now, before) {
  const has = (/** @type {number[]} */ states, /** @type {?string} */ state) => states.includes(Number(state));
  for (const node of figure.querySelectorAll("[data-state]")) {
    node.classList.toggle("lit", has(now, node.getAttribute("data-state")));
  }
  for (const edge of figure.querySelectorAll("[data-from]")) {
    // A dashed edge is an ε move, which leaves a state of this same step.
    const sources = edge.classList.contains("dashed") ? now : before;
    edge.classList.toggle("lit", has(sources, edge.getAttribute("data-from")) && has(now, edge.getAttribute("data-to")));
  }
  const canvas = figure.querySelector(".canvas");
  const lit = figure.querySelector(".accepting.lit") ?? figure.querySelector(".state.lit");
  if (canvas && lit) reveal(canvas, lit);
}

/**
 * Position 0 is the start, each step follows, and the last is the verdict.
 * @type {(spec: Spec, run: Run, position: number) => string}
 */
function story(spec, { steps, stages, backUp, reason }, position) {
  const step = steps[position - 1];
  if (position === 0) return "At the start, the NFA is in every state that ε moves reach, and each DFA is in one.";
  if (!step) return (backUp ? `Back up over ${backUp}. Then ` : "So ") + reason + ".";
  if (stages[0]?.lit[position]?.length === 0) return `No state has a move on “${step.text}”, so no longer match exists.`;
  const lines = step.matches.map((rule) => spec.rules[rule]?.line).join(", ");
  if (!lines) return `Read “${step.text}”. No rule matches this much, but one may match more.`;
  const rules = step.matches.length > 1 ? `The rules on lines ${lines} match` : `The rule on line ${lines} matches`;
  return `Read “${step.text}”. ${rules} so far, so the lexer notes this place.`;
}

/** @type {(spec: Spec, run: Run) => void} */
function show(spec, run) {
  const { steps, stages, kept } = run;
  const position = slider.valueAsNumber;
  const isVerdict = position > steps.length;
  // At the verdict, the automata are shown as they were at the end of the winning match.
  const lit = isVerdict ? steps.filter((step) => step.length <= kept).length : position;
  const cells = steps.flatMap((step, index) => {
    let kind = "";
    if (index + 1 < lit) kind = "read";
    else if (index + 1 === lit) kind = "current";
    else if (isVerdict) kind = "returned";
    const cell = make("span", kind, step.text);
    // The middle of a long run is left out.
    const isAfterGap = step.from > (steps[index - 1]?.length ?? 0);
    return isAfterGap ? ["…", cell] : [cell];
  });
  find("tape", HTMLElement).replaceChildren(...cells);
  find("story", HTMLElement).textContent = story(spec, run, position);
  figures.forEach((figure, index) => {
    const sets = stages[index]?.lit ?? [];
    light(figure, sets[lit] ?? [], sets[lit - 1] ?? []);
  });
}

/** @type {(spec: Spec, run: ?Run) => void} */
export function showSteps(spec, run) {
  panel.hidden = !run;
  if (!run) return;
  run.stages.forEach((stage, index) => {
    const figure = figures[index];
    if (figure) draw(figure, stage);
  });
  modes.hidden = !run.modes;
  if (run.modes) {
    draw(modes, run.modes);
    light(modes, run.modes.lit[0] ?? [], []);
  }
  slider.max = String(run.steps.length + 1);
  const go = (/** @type {number} */ position) => {
    slider.valueAsNumber = position;
    show(spec, run);
  };
  slider.oninput = () => show(spec, run);
  find("back", HTMLElement).onclick = () => go(slider.valueAsNumber - 1);
  // From the verdict, going forward begins again.
  find("forward", HTMLElement).onclick = () => go((slider.valueAsNumber + 1) % (run.steps.length + 2));
  go(run.steps.length + 1);
}
