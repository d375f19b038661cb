// Shows one page of matches, and lets the pointer or the keyboard choose one.

import { colour, find, make, reveal } from "./dom.js";
import { markLine } from "./spec.js";

/**
 * @typedef {import("./spec.js").Spec} Spec
 * @typedef {{rule: ?number, mode: number, start: number, end: number, text: string}} Token
 * @typedef {{count: number, unmatched: number, first_unsure: ?number, first: number, chosen: number, tokens: Token[]}} Page
 */

const view = find("tokens", HTMLElement);
const about = find("about", HTMLElement);

/** @type {(spec: Spec, token: Token | undefined, scrolls: boolean) => void} */
function describe(spec, token, scrolls) {
  const rule = spec.rules[token?.rule ?? -1];
  markLine(rule?.line ?? 0, scrolls);
  if (!token) return about.replaceChildren();
  const parts = [
    rule ? `Line ${rule.line}: ${rule.pattern}` : "No rule matches",
    `in mode ${spec.modes[token.mode]}`,
    `bytes ${token.start}..${token.end}`,
  ];
  if (rule?.skips) parts.push("skipped");
  if (rule?.unsure) parts.push("its action may change what follows, and no action runs here");
  about.textContent = parts.join(" · ");
}

/** @type {(spec: Spec, token: Token, index: number) => HTMLElement} */
function render(spec, token, index) {
  let kind = "token";
  if (token.rule === null) kind = "token unmatched";
  else if (spec.rules[token.rule]?.skips) kind = "token skipped";
  const element = make("span", kind, token.text.replaceAll("\n", "↵\n") || "ε");
  element.id = `match-${index}`;
  element.setAttribute("role", "option");
  colour(element, token.rule ?? 0);
  return element;
}

/** @type {(problem: string) => void} */
export function showProblem(problem) {
  view.replaceChildren();
  view.onclick = view.onmouseover = view.onmouseleave = view.onkeydown = null;
  find("count", HTMLElement).textContent = "";
  find("pages", HTMLElement).hidden = true;
  about.textContent = problem;
}

/**
 * `choose` is told the number of each match that the user chooses, and whether it is on this page.
 * @type {(spec: Spec, page: Page, choose: (index: number, isShown: boolean) => void) => void}
 */
export function showTokens(spec, page, choose) {
  const { count, unmatched, first, tokens } = page;
  const elements = tokens.map((token, index) => render(spec, token, first + index));
  view.replaceChildren(...elements);
  const part = tokens.length < count ? `${first + 1} to ${first + tokens.length} of ` : "";
  const totals = [part + count];
  if (unmatched) totals.push(`${unmatched} unmatched`);
  const certain = (page.first_unsure ?? count) + 1;
  if (certain < count) totals.push(`only the first ${certain} certain, since no action runs here`);
  find("count", HTMLElement).textContent = totals.join(", ");
  find("pages", HTMLElement).hidden = part === "";

  let chosen = page.chosen;
  const mark = () => {
    view.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    view.setAttribute("aria-activedescendant", `match-${chosen}`);
    const element = elements[chosen - first];
    element?.setAttribute("aria-selected", "true");
    if (element) reveal(view, element);
    describe(spec, tokens[chosen - first], true);
  };
  const move = (/** @type {number} */ index) => {
    if (index < 0 || index >= count) return;
    const isShown = index >= first && index < first + tokens.length;
    if (isShown) {
      chosen = index;
      mark();
    }
    choose(index, isShown);
  };
  const under = (/** @type {Event} */ event) => elements.findIndex((it) => it === event.target);
  mark();
  view.onclick = (event) => {
    const index = under(event);
    if (index >= 0) move(first + index);
  };
  view.onmouseover = (event) => describe(spec, tokens[under(event)] ?? tokens[chosen - first], false);
  view.onmouseleave = () => describe(spec, tokens[chosen - first], false);
  view.onkeydown = (event) => {
    /** @type {Record<string, number>} */
    const targets = {
      ArrowLeft: chosen - 1, ArrowUp: chosen - 1, ArrowRight: chosen + 1, ArrowDown: chosen + 1, Home: 0, End: count - 1,
    };
    const target = targets[event.key];
    if (event.key === "Enter") find("step", HTMLElement).focus();
    if (target === undefined || event.altKey) return;
    event.preventDefault();
    move(target);
  };
  find("earlier", HTMLElement).onclick = () => move(first - 1);
  find("later", HTMLElement).onclick = () => move(first + tokens.length);
}
