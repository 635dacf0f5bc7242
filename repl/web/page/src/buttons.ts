// The buttons over the prompt. Each types a form, so that a student learns its words.

import { byID, make } from "./dom.ts";
import type { State } from "./protocol.ts";

interface Offer {
  label: string;
  form: string;
  doc: string;
}

const proceed: Offer = { label: "Continue", form: "", doc: "run the form that is shown, as Enter does" };
const leave: Offer = { label: "Leave", form: ":quit", doc: "stop here" };

/** Calls onFocusLost if the button that had the focus is gone. */
export function offerButtons({ active, commands, problem }: State, onFocusLost: () => void): void {
  for (const name of ["step", "hint"]) {
    const control = byID<HTMLButtonElement>(name);
    control.disabled = !problem;
    control.dataset.form = `${name}(${problem})`;
  }
  const own = commands.map(({ name, doc }) => ({ label: `:${name}`, form: `:${name}`, doc }));
  const offers = active ? [...(own.length > 0 ? own : [proceed]), leave] : [];
  const bar = byID("activity");
  if (bar.textContent === offers.map(({ label }) => label).join("")) return;
  if (bar.contains(document.activeElement)) onFocusLost();
  bar.replaceChildren(...offers.map(draw));
}

function draw({ label, form, doc }: Offer, place: number): HTMLElement {
  const control = make("button", place === 0 ? "primary" : "", label);
  control.dataset.form = form;
  control.title = doc;
  return control;
}
