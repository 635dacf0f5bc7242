import { button, byID, make, onClick } from "./dom.ts";
import type { Engine } from "./engine.ts";
import type { Offer } from "./protocol.ts";

const shelves = ["lessons", "examples", "assignments"] as const;

/** The menus of lessons, examples and assignments. */
export function wireCatalogue(engine: Engine, take: (offer: Offer) => void): void {
  const dialog = byID<HTMLDialogElement>("catalogue");
  const draw = (offer: Offer) => {
    const choose = () => {
      dialog.close();
      take(offer);
    };
    return make("li", "", button("", choose, make("b", "", offer.name), make("span", "", offer.title)));
  };
  for (const shelf of shelves) {
    onClick(shelf, async () => {
      const offers = (await engine.ask("catalogue", {}))?.[shelf] ?? [];
      byID("catalogue-title").textContent = byID(shelf).textContent;
      byID("catalogue-none").hidden = offers.length > 0;
      byID("catalogue-list").className = shelf;
      byID("catalogue-list").replaceChildren(...offers.map(draw));
      dialog.showModal();
      byID("catalogue-list").querySelector("button")?.focus();
    });
  }
}
