import { controlsIn, drawDisplay } from "./displays.ts";
import { byID } from "./dom.ts";
import type { Engine } from "./engine.ts";
import { unfold } from "./layout.ts";
import { TreePanel } from "./tree.ts";

const names = ["domains", "graph", "tree", "charts"] as const;
type Name = (typeof names)[number];

/** While a search runs the tree is fetched this often, and less if that would take over a tenth of the time. */
const treePeriod = 250;

/** The pictures that follow the session. Only the one in view is fetched. */
export class Panels {
  #engine: Engine;
  #tree: TreePanel;
  #shown: Name = "domains";
  #drawn = new Map<Name, string>();

  constructor(engine: Engine, isWorking: () => boolean) {
    this.#engine = engine;
    this.#tree = new TreePanel(engine);
    for (const [i, name] of names.entries()) {
      const tab = byID(`${name}-tab`);
      tab.addEventListener("click", () => this.#choose(name));
      tab.addEventListener("keydown", ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        if (step) this.#choose(names.at((i + step) % names.length) ?? name);
      });
    }
    void this.#followSearches(isWorking);
  }

  async refresh(): Promise<void> {
    const name = this.#shown;
    if (name === "tree") return this.#tree.refresh();
    const html = await this.#engine.ask("panel", { panel: name });
    if (html !== undefined && html !== this.#drawn.get(name)) this.#draw(name, html);
  }

  #draw(name: Name, html: string): void {
    const body = byID(`${name}-body`);
    const focused = controlsIn(body).find((control) => control === document.activeElement);
    this.#drawn.set(name, html);
    body.replaceChildren(...(html ? [drawDisplay(html)] : []));
    if (name === "graph") cropToGraph(body);
    if (focused) (controlsIn(body).find((control) => control.dataset.form === focused.dataset.form) ?? byID(name)).focus();
  }

  #choose(chosen: Name): void {
    this.#shown = chosen;
    for (const name of names) {
      byID(`${name}-tab`).ariaSelected = String(name === chosen);
      byID(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
      byID(name).hidden = name !== chosen;
    }
    byID(`${chosen}-tab`).focus();
    unfold("panels-pane");
    void this.refresh();
  }

  async #followSearches(isWorking: () => boolean): Promise<void> {
    const start = performance.now();
    if (this.#shown === "tree" && isWorking()) await this.refresh();
    const spent = performance.now() - start;
    setTimeout(() => this.#followSearches(isWorking), Math.min(Math.max(treePeriod, 10 * spent), 10 * treePeriod));
  }
}

/** Drops the picture's margins and its caption, for which a panel has no room. */
function cropToGraph(body: Element): void {
  const picture = body.querySelector("svg");
  const graph = picture?.querySelector<SVGGElement>("g:has(> .variable)");
  const box = graph?.getBBox();
  const shift = graph?.transform.baseVal.consolidate()?.matrix;
  if (!picture || !box?.width || !shift) return;
  const [width, height] = [box.width + 8, box.height + 8];
  picture.setAttribute("viewBox", `${box.x + shift.e - 4} ${box.y + shift.f - 4} ${width} ${height}`);
  picture.setAttribute("width", String(width));
  picture.setAttribute("height", String(height));
}
