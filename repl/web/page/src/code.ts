// What the prompt and the editor share: the engine's highlighting, completion and help, in CodeMirror.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  startCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  showTooltip,
  type Tooltip,
  tooltips,
  ViewPlugin,
} from "@codemirror/view";
import { StyleModule } from "style-mod";
import { notify } from "./dialogs.ts";
import { byID, make } from "./dom.ts";
import type { Engine } from "./engine.ts";

// CodeMirror would add a style element, which the content security policy forbids. It allows a constructed sheet.
const mounted = new Set<StyleModule>();
StyleModule.mount = (_root, modules) => {
  for (const module of [modules].flat().filter((module) => !mounted.has(module))) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`@layer codemirror { ${module.getRules()} }`); // in a layer, it yields to our own rules
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
    mounted.add(module);
  }
};

export function codeBox(engine: Engine, label: string): Extension {
  return [
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
    tooltips({ parent: byID("tooltips") }),
    history(),
    bracketMatching(),
    highlighting(engine),
    helpTip,
    EditorView.domEventHandlers({ beforeinput: replaceSelection }),
    autocompletion({
      override: [(context) => candidates(engine, context)],
      activateOnTyping: false,
      aboveCursor: label === "prompt",
      icons: false,
    }),
    keymap.of([
      { key: "Tab", run: (view) => acceptCompletion(view) || completeWord(engine, view) },
      { key: "F1", run: (view) => Boolean(showHelp(engine, view)) },
      { key: "Escape", run: hideHelp },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
  ];
}

/** Left to itself, Chromium gives text that replaces a selection an inline style, which the policy forbids too. */
function replaceSelection(event: InputEvent, view: EditorView): boolean {
  const drawn = getSelection(); // the view may not have heard of it yet
  const range = drawn?.rangeCount ? drawn.getRangeAt(0) : undefined;
  if (event.inputType !== "insertText" || event.data === null || !range || range.collapsed) return false;
  const [from, to] = [view.posAtDOM(range.startContainer, range.startOffset), view.posAtDOM(range.endContainer, range.endOffset)];
  const { main } = view.state.selection; // it may reach beyond the lines that are drawn
  const changes = { from: Math.min(from, main.empty ? from : main.from), to: Math.max(to, main.empty ? to : main.to) };
  const insert = view.state.toText(event.data);
  const selection = { anchor: changes.from + insert.length };
  view.dispatch({ changes: { ...changes, insert }, selection, userEvent: "input.type", scrollIntoView: true });
  return true;
}

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** A longer text is data, and is not worth sending at each key. */
const mostHighlighted = 100 << 10;

function highlighting(engine: Engine): Extension {
  const plugin = ViewPlugin.define((view) => {
    let asking = false;
    async function refresh(): Promise<void> {
      const { doc } = view.state;
      if (asking || doc.length > mostHighlighted) return;
      asking = true;
      const tokens = (await engine.ask("highlight", { text: doc.toString() })) ?? [];
      asking = false;
      if (view.state.doc !== doc) return refresh();
      const ranges = tokens.map(({ kind, from, to }) => Decoration.mark({ class: `token-${kind}` }).range(from, to));
      view.dispatch({ effects: setMarks.of(Decoration.set(ranges)) });
    }
    void refresh();
    return { update: ({ docChanged }) => docChanged && refresh() };
  });
  return [marks, plugin];
}

async function candidates(engine: Engine, { state, pos }: CompletionContext): Promise<CompletionResult | null> {
  const found = await engine.ask("complete", { text: state.sliceDoc(0, pos) });
  const info = async ({ label }: { label: string }) => {
    const help = await engine.ask("help", { text: label, cursor: 0 });
    return help ? make("pre", "help-tip", help) : null;
  };
  return found ? { from: found.from, options: found.candidates.map((label) => ({ label, info })), filter: false } : null;
}

/** As at the terminal, Tab writes what the candidates share, and lists them. After a blank it moves the focus. */
function completeWord(engine: Engine, view: EditorView): boolean {
  const { doc, selection } = view.state;
  const before = doc.sliceString(0, selection.main.head);
  if (!/([^\s(),]|^:\w+ )$/.test(before.slice(before.lastIndexOf("\n") + 1))) return false;
  void engine.ask("complete", { text: before }).then((found) => {
    if (!found?.candidates.length || view.state.doc !== doc) return;
    const insert = found.candidates.reduce(sharedStart);
    if (found.from + insert.length >= before.length) {
      view.dispatch({
        changes: { from: found.from, to: before.length, insert },
        selection: { anchor: found.from + insert.length },
      });
    }
    if (found.candidates.length > 1) startCompletion(view);
  });
  return true;
}

function sharedStart(a: string, b: string): string {
  let n = 0;
  while (n < a.length && a[n] === b[n]) n++;
  return a.slice(0, n);
}

const setHelp = StateEffect.define<Tooltip | null>();

const helpTip = StateField.define<Tooltip | null>({
  create: () => null,
  update(tip, { effects, docChanged, selection }) {
    const effect = effects.find((effect) => effect.is(setHelp));
    if (effect) return effect.value;
    return docChanged || selection ? null : tip;
  },
  provide: (field) => [
    showTooltip.from(field),
    EditorView.focusChangeEffect.of((_, focusing) => (focusing ? null : setHelp.of(null))),
  ],
});

async function showHelp(engine: Engine, view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const help = await engine.ask("help", { text: doc.toString(), cursor: selection.main.head });
  if (view.state.doc !== doc) return;
  if (!help) return notify("Put the cursor on a name, or inside a call. :help lists the topics.");
  const tip = { pos: selection.main.head, above: true, create: () => ({ dom: make("pre", "help-tip", help) }) };
  view.dispatch({ effects: [setHelp.of(tip), EditorView.announce.of(help)] });
}

function hideHelp(view: EditorView): boolean {
  const shown = view.state.field(helpTip) !== null;
  if (shown) view.dispatch({ effects: setHelp.of(null) });
  return shown;
}
