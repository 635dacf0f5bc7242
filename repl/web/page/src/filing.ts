// How files come and go: new, open, drop, save, rename, delete and share.

import { ask, notify } from "./dialogs.ts";
import { byID, make, onClick } from "./dom.ts";
import { answerSuffix, type Editor } from "./editor.ts";
import type { Files } from "./files.ts";
import { unfold } from "./layout.ts";
import { linkTo, scriptIn } from "./share.ts";

/** The editor and the store copy a file whole at each change. */
const mostFileBytes = 16 << 20;

export class Filing {
  #files: Files;
  #editor: Editor;

  constructor(files: Files, editor: Editor) {
    this.#files = files;
    this.#editor = editor;
    const picker = byID<HTMLInputElement>("picker");
    picker.addEventListener("change", async () => {
      await this.#take([...(picker.files ?? [])]);
      picker.value = "";
    });
    onClick("open", () => picker.click());
    onClick("new", () => this.#create());
    onClick("save", () => this.#save());
    onClick("rename", () => this.#rename());
    onClick("delete", () => this.#delete());
    onClick("share", () => this.#share().catch(report));
    addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.#save();
    });
    addEventListener("hashchange", () => this.#followLink().catch(report));
    this.#acceptDrops();
    this.#followLink().catch(report);
  }

  show(name: string): void {
    unfold("editor-pane");
    this.#editor.open(name);
  }

  /** Opens the answer to an assignment, which starts as the given text. */
  showAnswer(assignment: string, text: string): void {
    const name = assignment + answerSuffix;
    if (!this.#files.bytes(name)) this.#files.put(name, text);
    this.show(name);
  }

  #acceptDrops(): void {
    const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
    addEventListener("dragover", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      document.body.classList.add("dropping");
    });
    addEventListener("dragleave", (event) => event.relatedTarget ?? document.body.classList.remove("dropping"));
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      document.body.classList.remove("dropping");
      void this.#take([...(event.dataTransfer?.files ?? [])]);
    });
  }

  async #take(chosen: File[]): Promise<void> {
    for (const file of chosen) {
      const { name } = file;
      const data = file.size <= mostFileBytes ? await file.arrayBuffer().catch(() => undefined) : undefined;
      if (!data) {
        notify(`${name} was not opened: it must be a file of at most ${mostFileBytes >> 20} MB.`);
      } else if (!this.#files.bytes(name) || (await ask({ title: `Replace ${name}?`, action: "Replace" })) !== undefined) {
        this.#files.put(name, new Uint8Array(data));
        this.show(name);
        notify(`Programs can now read "${name}".`);
      }
    }
  }

  #askName(title: string, action: string, value: string): Promise<string | undefined> {
    const fault = (name: string) => {
      if (!/^[^/\\"']+(\/[^/\\"']+)*$/.test(name) || /(^|\/)\.+(\/|$)/.test(name)) return "Give a name such as model.choco.";
      return this.#files.bytes(name) && name !== value ? "There is a file of that name." : "";
    };
    return ask({ title, action, field: { label: "Name", value, fault } });
  }

  async #create(): Promise<void> {
    const name = await this.#askName("New file", "Create", this.#files.freeName("model.choco"));
    if (name === undefined) return;
    this.#files.put(name, "");
    this.show(name);
    this.#editor.focus();
  }

  async #rename(): Promise<void> {
    const old = this.#editor.name;
    const name = await this.#askName(`Rename ${old}`, "Rename", old);
    if (name === undefined || name === old) return;
    this.#files.put(name, this.#files.bytes(old));
    this.show(name);
    this.#files.put(old, undefined);
  }

  async #delete(): Promise<void> {
    const { name } = this.#editor;
    const agreed = await ask({ title: `Delete ${name}?`, text: "This cannot be undone.", action: "Delete" });
    if (agreed !== undefined) this.#files.put(name, undefined);
  }

  #save(): void {
    const link = make("a", "");
    link.download = this.#editor.name.split("/").at(-1) ?? "";
    link.href = URL.createObjectURL(new Blob([this.#files.bytes(this.#editor.name) ?? ""], { type: "application/octet-stream" }));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  async #share(): Promise<void> {
    const { name } = this.#editor;
    const value = await linkTo({ name, text: this.#files.text(name) });
    const text = "The link holds the whole script. Whoever opens it sees the script, and chooses whether to run it.";
    const link = await ask({ title: `Share ${name}`, text, action: "Copy", field: { label: "Link", value, readOnly: true } });
    if (link === undefined) return;
    if (!navigator.clipboard) throw new Error("This page cannot reach the clipboard. Select the link, and copy it yourself.");
    await navigator.clipboard.writeText(link);
    notify("The link is copied.");
  }

  async #followLink(): Promise<void> {
    const script = await scriptIn(location.hash);
    if (!script) return;
    history.replaceState(null, "", location.pathname + location.search);
    this.show(this.#files.add(script.name, script.text));
    notify(`The link's script is in the editor, as ${this.#editor.name}. It has not been run.`);
  }
}

function report(error: unknown): void {
  notify(error instanceof Error ? error.message : String(error));
}
