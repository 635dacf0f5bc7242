import { button, byID, make, onClick } from "./dom.ts";
import type { Engine } from "./engine.ts";
import type { Offer, Shelf } from "./protocol.ts";

const shelves: Shelf[] = ["lessons", "examples", "assignments"];

/** The menus of lessons, examples and assignments. */
export function wireCatalogue(engine: Engine, take: (shelf: Shelf, offer: Offer) => void): void {
  const dialog = byID<HTMLDialogElement>("catalogue");
  const draw = (shelf: Shelf, offer: Offer) => {
    const choose = () => {
      dialog.close();
      take(shelf, offer);
    };
    return make("li", "", button("", choose, make("b", "", offer.name), make("span", "", offer.title)));
  };
  for (const shelf of shelves) {
    onClick(shelf, async () => {
      const offers = (await engine.ask("catalogue", {}))?.[shelf] ?? [];
      byID("catalogue-title").textContent = byID(shelf).textContent;
      byID("catalogue-none").hidden = offers.length > 0;
      byID("catalogue-list").className = shelf;
      byID("catalogue-list").replaceChildren(...offers.map((offer) => draw(shelf, offer)));
      dialog.showModal();
      byID("catalogue-list").querySelector("button")?.focus();
    });
  }
}
