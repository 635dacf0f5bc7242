// Puts the page together.

import { offerButtons } from "./buttons.ts";
import { wireCatalogue } from "./catalogue.ts";
import { Conversation } from "./conversation.ts";
import { notify, wireDialogs } from "./dialogs.ts";
import { wireControls } from "./displays.ts";
import { byID, onClick } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Engine } from "./engine.ts";
import { Files } from "./files.ts";
import { Filing } from "./filing.ts";
import { wireLayout } from "./layout.ts";
import { Panels } from "./panels.ts";
import { Prompt } from "./prompt.ts";
import { Store } from "./store.ts";
import { scriptURL } from "./trust.ts";

async function main(): Promise<void> {
  if (location.protocol === "file:") {
    byID("notice").textContent = "This page needs a web server. In its folder, run: python3 -m http.server";
    return;
  }
  const engine = new Engine();
  engine.launch(); // first, since it takes longest
  wireLayout();
  wireDialogs();

  const store = new Store();
  const [session, contents, history, openFile] = await Promise.all([
    store.loadSession(),
    store.loadFiles(),
    store.load("history"),
    store.load("openFile"),
  ]);
  const files = new Files(store, contents);
  const prompt = new Prompt(engine, store, history ?? []);
  const editor = new Editor(engine, files, openFile);
  const conversation = new Conversation(engine, store, files, prompt);
  const panels = new Panels(engine, () => conversation.working);
  const filing = new Filing(files, editor);

  editor.onRun = (entry) => conversation.submit(entry);
  editor.onOpen = (name) => store.save("openFile", name);
  conversation.onStart = keepForOffline;
  conversation.onFailure = (failure) => editor.mark(failure);
  conversation.onState = (state) => {
    offerButtons(state, () => prompt.focus());
    void panels.refresh();
  };
  wireControls((text) => conversation.submit({ text }));
  wireCatalogue(engine, (shelf, { name, form, script = "" }) => {
    if (shelf === "examples") {
      filing.show(files.add(`${name}.choco`, script));
      editor.runAll();
    }
    if (shelf === "assignments") filing.showAnswer(name, script);
    if (form) conversation.submit({ text: form });
    prompt.focus();
  });
  onClick("help", () => byID<HTMLDialogElement>("keys").showModal());
  byID("prompt").addEventListener("focusin", () => engine.ask("files", { files: files.takeUnsent() })); // for completion
  addEventListener("keydown", ({ key, ctrlKey }) => {
    if (ctrlKey && key === "c" && getSelection()?.isCollapsed) void conversation.stop();
  });

  conversation.begin(session);
  if (matchMedia("(pointer: fine)").matches) prompt.focus(); // a tablet's keyboard would cover the page
}

/** Waits for the engine, so that the browser's cache has the files already. Plain http has no service workers. */
function keepForOffline(): void {
  navigator.serviceWorker?.register(scriptURL("offline.js")).catch(() => {});
}

main().catch((error: unknown) => notify(`The page could not start: ${error}`));
