import { insertNewlineKeepIndent } from "@codemirror/commands";
import { Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { codeBox } from "./code.ts";
import { byID, onClick } from "./dom.ts";
import type { Engine } from "./engine.ts";
import type { Store } from "./store.ts";

const historyLength = 1000;

/** The box in which the user types, with its history. */
export class Prompt {
  onSubmit: (text: string, cursor: number) => void = () => {};
  onEndOfInput: () => void = () => {};

  #view: EditorView;
  #store: Store;
  #history: string[];
  #recalled: number; // a place in the history, or its length
  #draft = "";

  constructor(engine: Engine, store: Store, history: string[]) {
    this.#store = store;
    this.#history = history;
    this.#recalled = history.length;
    const keys = keymap.of([
      { key: "Enter", run: () => this.#submit(), shift: insertNewlineKeepIndent },
      { key: "ArrowUp", run: () => this.#recall(-1) },
      { key: "ArrowDown", run: () => this.#recall(1) },
      { key: "Ctrl-d", run: () => this.#endInput() },
    ]);
    this.#view = new EditorView({
      parent: byID("prompt"),
      extensions: [Prec.high(keys), codeBox(engine, "prompt"), EditorView.lineWrapping],
    });
    onClick("enter", () => this.#submit());
  }

  focus(): void {
    this.#view.focus();
  }

  setLabel(label: string): void {
    byID("prompt-label").textContent = label;
  }

  /** Takes back a form that proved unfinished, with a line break at its cursor and what was typed since. */
  giveBack(text: string, cursor: number): void {
    const before = text.slice(0, cursor);
    const indent = /^[ \t]*/.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0] || "  ";
    const start = `${before}\n${indent}${this.#view.state.doc.toString()}`;
    this.#set(start + text.slice(cursor), start.length);
  }

  remember(text: string): void {
    if (text.trim() && text !== this.#history.at(-1)) {
      this.#history = [...this.#history, text].slice(-historyLength);
      this.#store.save("history", this.#history);
    }
    this.#recalled = this.#history.length;
  }

  #set(text: string, cursor = text.length): void {
    const changes = { from: 0, to: this.#view.state.doc.length, insert: text };
    this.#view.dispatch({ changes, selection: { anchor: cursor }, scrollIntoView: true });
  }

  #submit(): boolean {
    const { doc, selection } = this.#view.state;
    this.#set("");
    this.onSubmit(doc.toString(), selection.main.head);
    return true;
  }

  #endInput(): boolean {
    const empty = this.#view.state.doc.length === 0;
    if (empty) this.onEndOfInput();
    return empty;
  }

  /** Moves through the history, once the cursor can go no further in the text. */
  #recall(direction: -1 | 1): boolean {
    const { doc, selection } = this.#view.state;
    const next = this.#recalled + direction;
    const atEdge = doc.lineAt(selection.main.head).number === (direction < 0 ? 1 : doc.lines);
    if (!atEdge || next < 0 || next > this.#history.length) return false;
    if (this.#recalled === this.#history.length) this.#draft = doc.toString();
    this.#recalled = next;
    this.#set(this.#history[next] ?? this.#draft);
    return true;
  }
}
