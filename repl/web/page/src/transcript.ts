import { drawDisplay } from "./displays.ts";
import { byID, make } from "./dom.ts";
import { drawMarkdown } from "./markdown.ts";
import type { Event } from "./protocol.ts";

// Beyond these the oldest are dropped. They are not tuned: a page of this size still scrolls well.
const mostItems = 1500;
const mostCharacters = 2 << 20;
const mostPrinted = 400_000; // lines of plain text cost more to lay out than their size suggests
/** Output joins the item before it up to this size, or up to the end of a line. */
const printedPiece = 8 << 10;

interface Item {
  event: Event;
  element: HTMLElement;
}

const isPrinted = ({ kind }: Event) => kind === "output" || kind === "warning";

/** All that was entered and answered. */
export class Transcript {
  #log = byID("transcript");
  #scroller = byID("scroller");
  #items: Item[] = [];
  #characters = 0;
  #printed = 0;
  #evaluation = 0;
  #following = true;
  /** The keyboard must reach a display that scrolls sideways. */
  #widths = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      if (target.scrollWidth > target.clientWidth) target.setAttribute("tabindex", "0");
    }
  });

  constructor() {
    let lastTop = 0;
    this.#scroller.addEventListener("scroll", () => {
      const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
      if (scrollHeight - scrollTop - clientHeight < 8) this.#following = true;
      else if (scrollTop < lastTop) this.#following = false;
      lastTop = scrollTop;
    });
    this.#log.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest("summary")) this.#following = false; // or what opens would push it away
    });
    const observer = new ResizeObserver(() => this.#follow());
    observer.observe(this.#log);
    observer.observe(this.#scroller);
  }

  get events(): Event[] {
    return this.#items.map((item) => item.event);
  }

  add(events: Event[]): void {
    for (const event of events) this.#take(event);
    while (this.#items.length > 1 && this.#overflows()) this.#drop(this.#items.shift());
    requestAnimationFrame(() => this.#follow());
  }

  clear(): void {
    for (const item of this.#items.splice(0)) this.#drop(item);
  }

  scrollToEnd(): void {
    this.#following = true;
    this.#follow();
  }

  #follow(): void {
    if (this.#following && this.#items.length > 0) this.#scroller.scrollTop = this.#scroller.scrollHeight;
  }

  #overflows(): boolean {
    return this.#items.length > mostItems || this.#characters > mostCharacters || this.#printed > mostPrinted;
  }

  #take(event: Event): void {
    const last = this.#items.at(-1)?.event;
    const spoke = last !== undefined && (isPrinted(last) || last.kind === "display");
    if (event.kind === "label") {
      this.#evaluation = event.number ?? 0;
    } else if (event.kind === "value") {
      // A form that is run for its output has no value to speak of.
      if (event.text !== "nil" || !spoke) this.#append({ number: this.#evaluation, ...event });
    } else if (isPrinted(event) && last?.kind === event.kind && last.text.length < printedPiece) {
      this.#drop(this.#items.pop());
      this.#append({ ...event, text: last.text + event.text });
    } else if (isPrinted(event) && last?.kind === event.kind) {
      this.#continueLine(last, event);
    } else if (event.kind !== "comment" || event.text.trim()) {
      this.#append(event);
    }
  }

  /** Starts a new item, with the line that the last one ends in. */
  #continueLine(last: Event, event: Event): void {
    const end = last.text.lastIndexOf("\n") + 1 || last.text.length;
    this.#drop(this.#items.pop());
    this.#append({ ...last, text: last.text.slice(0, end) });
    this.#append({ ...event, text: last.text.slice(end) + event.text });
  }

  #append(event: Event): void {
    const element = draw(event);
    element.classList.add(`is-${event.kind}`);
    this.#items.push({ event, element });
    this.#log.append(element);
    if (event.kind === "display") this.#widths.observe(element);
    this.#count(event, 1);
  }

  #drop(item: Item | undefined): void {
    if (!item) return;
    item.element.remove();
    this.#widths.unobserve(item.element);
    this.#count(item.event, -1);
  }

  #count(event: Event, sign: 1 | -1): void {
    this.#characters += sign * event.text.length;
    if (isPrinted(event)) this.#printed += sign * event.text.length;
  }
}

function draw(event: Event): HTMLElement {
  switch (event.kind) {
    case "entry":
    case "echo":
    case "code":
      return make("div", "line", make("span", "gutter", event.prompt ?? ""), make("pre", "", ...highlighted(event)));
    case "value":
      return make("div", "line", make("span", "gutter", `eval[${event.number}]> `), make("pre", "", event.text));
    case "display":
      return drawDisplay(event.text);
    case "statement":
      return make("div", "prose", ...drawMarkdown(event.text));
    case "heading":
      return make("h2", "", event.text);
    case "subheading":
      return make("h3", "", event.text);
    case "comment":
      return make("div", "prose", ...paragraphs(event.text));
    case "note":
    case "advice":
    case "feedback":
      return make("p", "prose", event.text.trim());
    default:
      return make("pre", "", event.text);
  }
}

function highlighted({ text, tokens = [] }: Event): (Node | string)[] {
  const pieces: (Node | string)[] = [];
  let done = 0;
  for (const { kind, from, to } of tokens) {
    pieces.push(text.slice(done, from), make("span", `token-${kind}`, text.slice(from, to)));
    done = to;
  }
  return [...pieces, text.slice(done)];
}

/** Sets comments as prose. A paragraph that is laid out with blanks keeps its lines. */
function paragraphs(comments: string): HTMLElement[] {
  const text = comments.replace(/^[ \t]*\/\/ ?/gm, "");
  return text
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/^\n+|\s+$/g, ""))
    .filter(Boolean)
    .map((paragraph) => make(/^ |\S {3}|^[-*] /m.test(paragraph) ? "pre" : "p", "", paragraph));
}
