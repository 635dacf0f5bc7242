// The engine draws displays as HTML. An element with data-form holds the form that a click on it types.

import { make } from "./dom.ts";
import { setDisplayHTML } from "./trust.ts";

type Control = HTMLElement | SVGElement;

export function drawDisplay(html: string): HTMLElement {
  const display = make("div", "display");
  setDisplayHTML(display, html);
  for (const step of display.querySelectorAll(".proof details details")) step.removeAttribute("open");
  for (const cell of display.querySelectorAll<HTMLElement>("td[data-form]")) moveFormInside(cell);
  for (const [i, control] of controlsIn(display).entries()) {
    control.setAttribute("role", "button");
    control.setAttribute("aria-label", nameOf(control));
    control.tabIndex = i === 0 ? 0 : -1; // Tab stops once in a display, and the arrows move within it
  }
  return display;
}

/** What it shows, what that means, and what it types. */
function nameOf(control: Control): string {
  const shown = (control.querySelector("text") ?? control).textContent;
  const meaning = control.querySelector("title")?.textContent ?? control.closest("[title]")?.getAttribute("title");
  return [...new Set([shown, meaning, control.dataset.form])].filter(Boolean).join(", ");
}

/** A cell that became a button would no longer be a cell to a screen reader. */
function moveFormInside(cell: HTMLElement): void {
  const control = make("span", "", ...cell.childNodes);
  control.dataset.form = cell.dataset.form;
  delete cell.dataset.form;
  cell.append(control);
}

export function controlsIn(display: Element): Control[] {
  return [...display.querySelectorAll<Control>("[data-form]")];
}

const directions: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Makes every control on the page type its form. */
export function wireControls(type: (form: string) => void): void {
  const controlAt = (target: EventTarget | null) => (target instanceof Element ? target.closest<Control>("[data-form]") : null);
  document.addEventListener("click", ({ target }) => {
    const form = controlAt(target)?.dataset.form;
    if (form !== undefined) type(form);
  });
  document.addEventListener("keydown", (event) => {
    const control = controlAt(event.target);
    const direction = directions[event.key];
    if (!control?.closest(".display")) return;
    if (direction) moveFocus(control, direction);
    else if (event.key === "Enter" || event.key === " ") type(control.dataset.form ?? "");
    else return;
    event.preventDefault();
  });
}

/** Goes to the nearest control in a direction, where a step aside counts more than one ahead. */
function moveFocus(from: Control, [x, y]: [number, number]): void {
  const start = centreOf(from);
  let best = { control: from, cost: Number.POSITIVE_INFINITY };
  for (const control of controlsIn(from.closest(".display") ?? from).filter((other) => other.checkVisibility())) {
    const centre = centreOf(control);
    const [dx, dy] = [centre.x - start.x, centre.y - start.y];
    const [ahead, aside] = [dx * x + dy * y, Math.abs(dx * y + dy * x)];
    if (ahead > 1 && ahead + 3 * aside < best.cost) best = { control, cost: ahead + 3 * aside };
  }
  from.tabIndex = -1;
  best.control.tabIndex = 0;
  best.control.focus();
}

function centreOf(element: Element): { x: number; y: number } {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}
