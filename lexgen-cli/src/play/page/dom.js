// Helpers that the page's parts share. Text only ever goes in as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no #${id}`);
}

/** @type {(tag: string, className: string, ...children: (string | Node)[]) => HTMLElement} */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Steps of the golden angle keep neighbouring rules' colours far apart.
 * @type {(element: HTMLElement, rule: number) => void}
 */
export function colour(element, rule) {
  element.style.setProperty("--hue", String((210 + rule * 137.5) % 360));
}

/**
 * Scrolls only the container, and only if the element is out of sight.
 * @type {(container: Element, element: Element) => void}
 */
export function reveal(container, element) {
  const outer = container.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    container.scrollTop += inner.top - outer.top - outer.height / 3;
  }
  if (inner.left > outer.right - 60 || inner.right < outer.left) {
    container.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
}
