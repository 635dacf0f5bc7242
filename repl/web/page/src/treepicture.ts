import { type HierarchyPointNode, hierarchy, tree } from "d3-hierarchy";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { byID } from "./dom.ts";
import type { Outcome, TreeNode } from "./protocol.ts";

interface Placed {
  index: number;
  node: TreeNode;
  /** Across the whole tree, from 0 to 1. */
  share: number;
  depth: number;
}

// In em. A roomy tree has space for the label of each node.
const roomy = { column: 7.5, row: 4 };
const margin = { side: 3, top: 1.4, bottom: 1.2 };
/** The width of a character in em, and the most characters. */
const label = { character: 0.47, longest: 28 };

/** Gives a decision whole, or without its variable, or not at all. */
function abridged(text: string, room: number): string {
  return [text, text.split(" ").slice(-2).join(" ")].find((choice) => choice.length <= room) ?? "";
}

/** A shape tells each outcome, as well as a colour. */
const shapes: Record<Outcome, (x: number, y: number, r: number) => string> = {
  branched: circle,
  open: circle,
  failed: (x, y, r) => `M${x - r * 0.9} ${y - r * 0.9}h${r * 1.8}v${r * 1.8}h${-r * 1.8}z`,
  "cut off": (x, y, r) => `M${x} ${y - r}l${r * 1.1} ${r * 2}h${-r * 2.2}z`,
  solution: (x, y, r) => `M${x} ${y - r * 1.4}l${r * 1.4} ${r * 1.4}l${-r * 1.4} ${r * 1.4}l${-r * 1.4} ${-r * 1.4}z`,
};

function circle(x: number, y: number, r: number): string {
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/**
 * Draws a search tree. Trees are far wider than tall, so zooming spreads the nodes and leaves their
 * size alone, and spreads the rows only until they are roomy.
 */
export class TreePicture {
  onPick: (index: number) => void = () => {};

  #svg = select(byID<SVGSVGElement>("tree-picture"));
  #zoom = zoom<SVGSVGElement, unknown>();
  #transform = zoomIdentity;
  #top = 0; // how far the rows are scrolled, in pixels
  #size = { width: 0, height: 0, em: 16 };
  #placed: Placed[] = [];
  #columns = 1;
  #rows = 1;
  #visible = 0;
  #selected = -1;

  constructor() {
    const element = byID<SVGSVGElement>("tree-picture");
    this.#svg.call(this.#zoom.on("zoom", (event) => this.#zoomed(event)));
    element.addEventListener("click", ({ clientX, clientY }) => {
      const { x, y } = element.getBoundingClientRect();
      this.#pickAt(clientX - x, clientY - y);
    });
    new ResizeObserver(() => {
      const { width, height } = element.getBoundingClientRect();
      this.#size = { width, height, em: Number.parseFloat(getComputedStyle(element).fontSize) };
      this.#limitZoom();
      this.#draw();
    }).observe(element);
  }

  setNodes(nodes: TreeNode[]): void {
    const children = new Map<number, number[]>();
    for (const [index, { parent }] of nodes.entries()) children.set(parent, [...(children.get(parent) ?? []), index]);
    // A search that restarts has several roots, so all hang from an unseen node, -1.
    const layout = tree<number>()
      .nodeSize([1, 1])
      .separation(() => 1);
    const points = layout(hierarchy(-1, (index) => children.get(index))).descendants();
    const [left, right] = [Math.min(...points.map(({ x }) => x)), Math.max(...points.map(({ x }) => x))];
    const place = ({ data: index, x, depth }: HierarchyPointNode<number>): Placed[] => {
      const node = nodes[index];
      return node ? [{ index, node, share: right > left ? (x - left) / (right - left) : 0.5, depth: depth - 1 }] : [];
    };
    this.#placed = points.flatMap(place).sort((a, b) => a.index - b.index);
    this.#columns = Math.max(1, right - left);
    this.#rows = Math.max(1, ...this.#placed.map(({ depth }) => depth));
    this.#limitZoom();
  }

  /** Draws the first so many nodes. */
  show(visible: number, selected: number): void {
    this.#visible = visible;
    this.#selected = selected;
    this.#draw();
  }

  zoomBy(factor: number): void {
    const chosen = this.#placed[this.#selected];
    this.#zoom.scaleBy(this.#svg, factor, chosen ? this.#pointOf(chosen) : [this.#size.width / 2, 0]);
  }

  fit(): void {
    this.#zoom.transform(this.#svg, zoomIdentity);
  }

  /** Scrolls a node into view. */
  reveal(index: number): void {
    const placed = this.#placed[index];
    if (!placed) return;
    const { width, height, em } = this.#size;
    const [x, y] = this.#pointOf(placed);
    const { k } = this.#transform;
    const shift = (at: number, room: number) => Math.min(Math.max(at, 2 * em), room - 2 * em) - at;
    this.#zoom.translateBy(this.#svg, shift(x, width) / k, shift(y, height) / k);
  }

  #fittedWidth(): number {
    const { width, em } = this.#size;
    return Math.max(1, Math.min(width - 2 * margin.side * em, this.#columns * roomy.column * em));
  }

  #rowHeight(k: number): number {
    const { height, em } = this.#size;
    return Math.min((k * Math.max(1, height - (margin.top + margin.bottom) * em)) / this.#rows, roomy.row * em);
  }

  #limitZoom(): void {
    const { width, em } = this.#size;
    const roomyAt = Math.max((this.#columns * roomy.column * em) / this.#fittedWidth(), (roomy.row * em) / this.#rowHeight(1));
    this.#zoom.scaleExtent([1, 2 * roomyAt]).translateExtent([
      [0, Number.NEGATIVE_INFINITY],
      [width, Number.POSITIVE_INFINITY],
    ]);
  }

  #zoomed({ transform }: D3ZoomEvent<SVGSVGElement, unknown>): void {
    const old = this.#transform;
    const factor = transform.k / old.k;
    if (factor === 1) {
      this.#top += transform.y - old.y;
    } else {
      const still = (transform.y - factor * old.y) / (1 - factor) - margin.top * this.#size.em; // the height that does not move
      this.#top = still - ((still - this.#top) * this.#rowHeight(transform.k)) / this.#rowHeight(old.k);
    }
    this.#transform = transform;
    this.#draw();
  }

  #pointOf({ share, depth }: Placed): [number, number] {
    const { width, em } = this.#size;
    const x = this.#transform.applyX(width / 2 + (share - 0.5) * this.#fittedWidth());
    return [x, margin.top * em + this.#top + depth * this.#rowHeight(this.#transform.k)];
  }

  #pickAt(x: number, y: number): void {
    let best = { index: -1, distance: 1.5 * this.#size.em };
    for (const placed of this.#placed.slice(0, this.#visible)) {
      const [px, py] = this.#pointOf(placed);
      const distance = Math.hypot(px - x, py - y);
      if (distance < best.distance) best = { index: placed.index, distance };
    }
    this.onPick(best.index);
  }

  #draw(): void {
    const { width, height, em } = this.#size;
    const column = (this.#transform.k * this.#fittedWidth()) / this.#columns;
    const row = this.#rowHeight(this.#transform.k);
    this.#top = Math.min(0, Math.max(this.#top, height - (margin.top + margin.bottom) * em - row * this.#rows));
    const radius = Math.max(0.1 * em, Math.min(0.42 * em, 0.36 * Math.min(column, row)));
    const shown = this.#placed.slice(0, this.#visible);
    const inView = shown.filter((placed) => {
      const [x, y] = this.#pointOf(placed);
      return x > -column - em && x < width + column + em && y > -row && y < height + row;
    });
    this.#svg.select(".branches").attr("d", shown.map((placed) => this.#branchTo(placed)).join(""));
    for (const [outcome, shape] of Object.entries(shapes)) {
      const size = outcome === "solution" ? Math.max(radius, 0.22 * em) : radius; // the few that matter must stand out
      const marks = inView.filter(({ node }) => node.outcome === outcome).map((placed) => shape(...this.#pointOf(placed), size));
      this.#svg.select(`.${outcome.replace(" ", "-")}`).attr("d", marks.join(""));
    }
    this.#drawLabels(row >= 1.9 * em ? inView : [], radius);
    this.#drawSelection(shown[this.#selected], radius);
  }

  #branchTo(placed: Placed): string {
    const parent = this.#placed[placed.node.parent];
    return parent ? `M${this.#pointOf(parent)}L${this.#pointOf(placed)}` : "";
  }

  /** Labels each node as far as its neighbours in the row leave room. */
  #drawLabels(inView: Placed[], radius: number): void {
    const { em } = this.#size;
    const sorted = inView.toSorted((a, b) => a.depth - b.depth || a.share - b.share);
    const labels = sorted.flatMap((placed, i) => {
      const [x, y] = this.#pointOf(placed);
      const neighbours = [sorted[i - 1], sorted[i + 1]].flatMap((other) => (other?.depth === placed.depth ? [other] : []));
      const room = Math.min(...neighbours.map((other) => Math.abs(this.#pointOf(other)[0] - x))) / (label.character * em) - 1;
      const text = abridged(placed.node.branch, Math.min(Math.floor(room), label.longest));
      return text ? [{ x, y: y - radius - 0.35 * em, text }] : [];
    });
    this.#svg
      .select(".labels")
      .selectAll("text")
      .data(labels)
      .join("text")
      .attr("x", ({ x }) => x)
      .attr("y", ({ y }) => y)
      .text(({ text }) => text);
  }

  #drawSelection(chosen: Placed | undefined, radius: number): void {
    let way = "";
    for (let step = chosen; step; step = this.#placed[step.node.parent]) way += this.#branchTo(step);
    this.#svg.select(".way").attr("d", way);
    this.#svg.select(".ring").attr("d", chosen ? circle(...this.#pointOf(chosen), radius + 0.35 * this.#size.em) : "");
  }
}
