// Shows the spec's text and its findings.

import { colour, find, make, reveal } from "./dom.js";

/**
 * @typedef {{line: number, pattern: string, skips: boolean, unsure: boolean}} Rule
 * @typedef {{mode: string, at_line_start: boolean, input_bytes: number[], repeated_bytes: number[], whole_input_bytes: ?number[]}} Example
 * @typedef {{severity: string, lint: ?string, message: string, line: number, help: ?string, example: ?Example}} Finding
 * @typedef {{name: string, lines: string[], modes: string[], rules: Rule[], findings: Finding[], input: number[]}} Spec
 */

const MAX_FINDINGS = 200;
const view = find("spec", HTMLElement);
/** @type {HTMLElement[]} */
let lines = [];

/** @type {(line: number, scrolls: boolean) => void} */
export function markLine(line, scrolls) {
  view.querySelector(".current")?.classList.remove("current");
  const element = lines[line - 1];
  element?.classList.add("current");
  if (element && scrolls) reveal(view, element);
}

/** @type {(finding: Finding, tryExample: (example: Example) => void) => HTMLElement} */
function describe(finding, tryExample) {
  const { severity, lint, message, line, help, example } = finding;
  const item = make("li", severity, make("b", "", lint ?? severity), ` ${message}`);
  if (help) item.append(make("small", "", help));
  const show = make("button", "", `Line ${line}`);
  show.onclick = () => markLine(line, true);
  const buttons = make("div", "", show);
  if (example) {
    const attempt = make("button", "try", "Try the example");
    attempt.onclick = () => tryExample(example);
    buttons.append(attempt);
  }
  item.append(buttons);
  return item;
}

/** @type {(spec: Spec, tryExample: (example: Example) => void) => void} */
export function showSpec(spec, tryExample) {
  document.title = `${spec.name} · lexgen playground`;
  find("name", HTMLElement).textContent = spec.name;
  const all = make("div", "");
  lines = spec.lines.map((text, index) => {
    const line = all.appendChild(make("div", "line", text));
    line.dataset["line"] = String(index + 1);
    return line;
  });
  spec.rules.forEach((rule, number) => {
    const line = lines[rule.line - 1];
    if (!line) return;
    line.classList.add("rule");
    colour(line, number);
  });
  for (const finding of spec.findings) lines[finding.line - 1]?.classList.add(finding.severity);
  view.replaceChildren(all);

  const count = spec.findings.length;
  const more = count > MAX_FINDINGS ? `, of which ${MAX_FINDINGS} are shown` : "";
  find("findings-count", HTMLElement).textContent = count === 0 ? "none" : `${count}${more}`;
  const items = spec.findings.slice(0, MAX_FINDINGS).map((it) => describe(it, tryExample));
  find("findings", HTMLElement).replaceChildren(...items);
}
