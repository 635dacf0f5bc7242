import { EditorState, Prec } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { codeBox } from "./code.ts";
import { byID, onClick } from "./dom.ts";
import type { Engine } from "./engine.ts";
import { clearError, errorMark, markError } from "./errormark.ts";
import type { Files } from "./files.ts";
import starter from "./model.choco";
import type { Entry, Event } from "./protocol.ts";

/** A file whose name ends so is the answer to the assignment that it starts with. */
export const answerSuffix = "-answer.choco";

/** Shows one file at a time. Each change is kept at once. */
export class Editor {
  onRun: (entry: Entry) => void = () => {};
  onOpen: (name: string) => void = () => {};

  #engine: Engine;
  #files: Files;
  #view = new EditorView({ parent: byID("editor") });
  #chooser = byID<HTMLSelectElement>("file");
  #name = "";
  #closed = new Map<string, EditorState>(); // so that a file keeps its cursor and its undo

  constructor(engine: Engine, files: Files, name: string | undefined) {
    this.#engine = engine;
    this.#files = files;
    files.onChange = (changed) => this.#follow(changed);
    this.#chooser.addEventListener("change", () => this.open(this.#chooser.value));
    onClick("run-all", () => this.runAll());
    onClick("check", () => this.runAll(`:check ${this.#name.slice(0, -answerSuffix.length)}`));
    onClick("run-form", () => this.#runForm());
    this.open(name ?? "");
  }

  get name(): string {
    return this.#name;
  }

  /** Shows a file, or another if there is no such file. */
  open(wanted: string): void {
    const name = this.#files.bytes(wanted) ? wanted : (this.#files.names()[0] ?? this.#files.add("model.choco", starter));
    if (name !== this.#name) {
      if (this.#files.bytes(this.#name)) this.#closed.set(this.#name, this.#view.state);
      this.#name = name;
      this.#view.setState(this.#closed.get(name) ?? this.#stateOf(name));
      byID("check").hidden = !name.endsWith(answerSuffix);
      this.onOpen(name);
    }
    this.#listFiles();
  }

  focus(): void {
    this.#view.focus();
  }

  /** Marks an error in its file, if that is one of the user's. */
  mark({ at, text }: Event): void {
    const name = at?.source.replace(/^\//, "") ?? "";
    if (!at || !this.#files.bytes(name)) return;
    this.open(name);
    markError(this.#view, at, (text.split("\n")[0] ?? "").replace(/^.*?:\d+:\d+: /, ""));
  }

  #stateOf(name: string): EditorState {
    const keys = keymap.of([
      { key: "Shift-Enter", run: () => Boolean(this.#runForm()) },
      { key: "Mod-Enter", run: () => this.runAll() },
    ]);
    return EditorState.create({
      doc: this.#files.text(name),
      extensions: [
        Prec.high(keys),
        codeBox(this.#engine, "editor"),
        errorMark,
        lineNumbers(),
        highlightActiveLineGutter(),
        placeholder("Write a model here."),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && this.#files.edit(name, state.doc.toString())),
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }), // it is opened, not pasted
      ],
    });
  }

  #listFiles(): void {
    this.#chooser.replaceChildren(...this.#files.names().map((name) => new Option(name, name, false, name === this.#name)));
  }

  #follow(changed: string): void {
    this.#closed.delete(changed);
    if (changed !== this.#name) return this.#listFiles();
    if (this.#files.bytes(changed)) return this.#view.setState(this.#stateOf(changed));
    this.#name = "";
    this.open("");
  }

  runAll(...then: string[]): boolean {
    clearError(this.#view);
    this.onRun({ text: [`:load ${this.#name}`, ...then].join("\n") });
    return true;
  }

  /** Runs the selection, or else the form at the cursor, and moves on to the next. */
  async #runForm(): Promise<void> {
    const { doc, selection } = this.#view.state;
    const { from, to, head, empty } = selection.main;
    const form = empty ? await this.#engine.ask("form", { text: doc.toString(), cursor: head }) : { from, to, next: to };
    if (!form || form.from === form.to || this.#view.state.doc !== doc) return;
    const line = doc.lineAt(form.from);
    const text = " ".repeat(form.from - line.from) + doc.sliceString(form.from, form.to); // errors keep their columns
    clearError(this.#view);
    this.#view.dispatch({ selection: { anchor: form.next }, scrollIntoView: true });
    this.onRun({ text, source: this.#name, line: line.number });
  }
}
