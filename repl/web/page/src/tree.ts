import { byID, counted, make, onClick } from "./dom.ts";
import type { Engine } from "./engine.ts";
import type { TreeNode } from "./protocol.ts";
import { TreePicture } from "./treepicture.ts";

/** Nodes come faster than the eye, so new ones appear in their order over at most this many milliseconds. */
const growthTime = 1200;
const timePerNode = 30;

/** The tree of the running search, or of the last. */
export class TreePanel {
  #engine: Engine;
  #picture = new TreePicture();
  #slider = byID<HTMLInputElement>("tree-progress");
  #nodes: TreeNode[] = [];
  #visible = 0;
  #selected = -1;
  #growth = 0; // the animation frame that is due

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#picture.onPick = (index) => this.#select(index);
    this.#slider.addEventListener("input", () => {
      cancelAnimationFrame(this.#growth);
      this.#show(this.#slider.valueAsNumber);
    });
    onClick("zoom-in", () => this.#picture.zoomBy(2));
    onClick("zoom-out", () => this.#picture.zoomBy(0.5));
    onClick("zoom-fit", () => this.#picture.fit());
    onClick("node-close", () => {
      this.#select(-1);
      byID("tree-picture").focus();
    });
    byID("tree-picture").addEventListener("keydown", (event) => this.#obey(event.key) && event.preventDefault());
  }

  async refresh(): Promise<void> {
    const tree = await this.#engine.ask("tree", {});
    if (!tree) return;
    byID("tree-note").textContent = tree.note;
    if (JSON.stringify(tree.nodes) === JSON.stringify(this.#nodes)) return;
    const grew = this.#nodes.every(
      ({ parent, branch }, i) => tree.nodes[i]?.parent === parent && tree.nodes[i].branch === branch,
    );
    this.#nodes = tree.nodes;
    this.#slider.max = String(tree.nodes.length);
    byID("tree-body").hidden = tree.nodes.length === 0;
    this.#picture.setNodes(tree.nodes);
    if (!grew) {
      this.#visible = 0;
      this.#picture.fit();
    }
    this.#select(grew ? this.#selected : -1);
    this.#grow();
  }

  #grow(): void {
    const [from, to, start] = [this.#visible, this.#nodes.length, performance.now()];
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const time = still ? 0 : Math.min(growthTime, (to - from) * timePerNode);
    const frame = () => {
      const share = time > 0 ? Math.min(1, (performance.now() - start) / time) : 1;
      this.#show(Math.ceil(from + share * (to - from)));
      if (share < 1) this.#growth = requestAnimationFrame(frame);
    };
    cancelAnimationFrame(this.#growth);
    frame();
  }

  #show(visible: number): void {
    const count = (outcome: string) => this.#nodes.slice(0, visible).filter((node) => node.outcome === outcome).length;
    this.#visible = visible;
    this.#slider.valueAsNumber = visible;
    byID("tree-solutions").textContent = counted(count("solution"), "solution");
    byID("tree-failures").textContent = counted(count("failed"), "failure");
    byID("tree-choices").textContent = `${count("branched").toLocaleString("en")} branched`;
    this.#picture.show(visible, this.#selected);
  }

  #obey(key: string): boolean {
    const parent = this.#nodes[this.#selected]?.parent ?? -1;
    const childrenOf = (index: number) =>
      this.#nodes.slice(0, this.#visible).flatMap((node, i) => (node.parent === index ? [i] : []));
    const siblings = childrenOf(parent);
    const go = (index: number | undefined) => {
      if (index === undefined || index < 0) return;
      this.#select(index);
      this.#picture.reveal(index);
    };
    const actions: Record<string, () => void> = {
      ArrowUp: () => go(parent),
      ArrowDown: () => go(childrenOf(this.#selected)[0]),
      ArrowLeft: () => go(siblings[siblings.indexOf(this.#selected) - 1]),
      ArrowRight: () => go(siblings[siblings.indexOf(this.#selected) + 1]),
      Escape: () => this.#select(-1),
      "+": () => this.#picture.zoomBy(2),
      "-": () => this.#picture.zoomBy(0.5),
      "0": () => this.#picture.fit(),
    };
    actions[key]?.();
    return key in actions;
  }

  #select(index: number): void {
    const node = this.#nodes[index];
    this.#selected = index;
    this.#picture.show(this.#visible, index);
    byID("node").hidden = !node;
    if (node) void this.#describe(node, index);
  }

  async #describe(node: TreeNode, index: number): Promise<void> {
    byID("node-branch").textContent = node.branch || "root";
    byID("node-outcome").textContent = node.reason ? `${node.outcome}: ${node.reason}` : node.outcome;
    const domainsAt = async (at: number) => ((await this.#engine.ask("node", { node: at })) ?? "").split("\n").filter(Boolean);
    const [lines, above] = await Promise.all([domainsAt(index), domainsAt(node.parent)]);
    if (index !== this.#selected) return;
    const changed = (line: string) => node.parent >= 0 && !above.includes(line);
    byID("node-domains").replaceChildren(...lines.map((line) => make("li", "", changed(line) ? make("mark", "", line) : line)));
  }
}
