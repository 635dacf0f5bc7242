// Shows an error in the editor: its place is underlined, and its words stand under the line until the next change.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { make } from "./dom.ts";
import type { Place } from "./protocol.ts";

class Note extends WidgetType {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  toDOM(): HTMLElement {
    return make("div", "error-note", this.text);
  }
}

const setError = StateEffect.define<DecorationSet>();

export const errorMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setError))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

export function markError(view: EditorView, at: Place, message: string): void {
  const { doc } = view.state;
  const line = doc.line(Math.min(at.line, doc.lines));
  const [from, to] = [Math.min(line.from + at.from, line.to), Math.min(line.from + at.to, line.to)];
  const marks = [Decoration.widget({ widget: new Note(message), block: true, side: 1 }).range(line.to)];
  if (from < to) marks.push(Decoration.mark({ class: "error-place" }).range(from, to));
  view.dispatch({ effects: [setError.of(Decoration.set(marks, true)), EditorView.scrollIntoView(from, { yMargin: 60 })] });
}

export function clearError(view: EditorView): void {
  view.dispatch({ effects: setError.of(Decoration.none) });
}
