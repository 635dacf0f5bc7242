import { fromBase64, toBase64 } from "./base64.ts";
import type { FileChanges } from "./protocol.ts";
import { type Store, siteName } from "./store.ts";

type Bytes = Uint8Array<ArrayBuffer>;

/** The user's files. The engine has a copy, and the store another. */
export class Files {
  /** Is told of each change that the editor did not make by typing. */
  onChange: (name: string) => void = () => {};

  #store: Store;
  #contents: Map<string, Bytes>;
  #unsent = new Set<string>();
  #otherTabs = new BroadcastChannel(siteName);

  constructor(store: Store, contents: [string, Bytes][]) {
    this.#store = store;
    this.#contents = new Map(contents);
    this.#otherTabs.onmessage = ({ data: [name, content] }: MessageEvent<[string, Bytes | undefined]>) => {
      this.#hold(name, content);
      this.onChange(name);
    };
  }

  names(): string[] {
    return [...this.#contents.keys()].sort();
  }

  bytes(name: string): Bytes | undefined {
    return this.#contents.get(name);
  }

  text(name: string): string {
    return decode(this.bytes(name) ?? new Uint8Array());
  }

  /** Makes, replaces or removes a file. */
  put(name: string, content: Bytes | string | undefined): void {
    this.edit(name, content);
    this.onChange(name);
  }

  edit(name: string, content: Bytes | string | undefined): void {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    this.#hold(name, bytes);
    this.#store.saveFile(name, bytes);
    this.#otherTabs.postMessage([name, bytes]);
  }

  /** Keeps a text under a name like the wanted one, without replacing any other, and returns that name. */
  add(wanted: string, text: string): string {
    const name = this.freeName(wanted, (taken) => this.text(taken) === text);
    if (!this.bytes(name)) this.put(name, text);
    return name;
  }

  freeName(wanted: string, willDo: (taken: string) => boolean = () => false): string {
    let name = wanted;
    for (let n = 2; this.bytes(name) && !willDo(name); n++) name = wanted.replace(/(\.[^./]*)?$/, `-${n}$1`);
    return name;
  }

  /** Returns what the engine lacks: everything, if it is new. */
  takeUnsent(engineIsNew = false): FileChanges {
    const names = engineIsNew ? this.names() : [...this.#unsent];
    this.#unsent.clear();
    return Object.fromEntries(
      names.map((name) => {
        const bytes = this.bytes(name);
        return [name, bytes ? toBase64(bytes) : null];
      }),
    );
  }

  /** Takes the files that programs wrote. */
  adopt(changes: FileChanges): void {
    for (const [name, content] of Object.entries(changes)) {
      this.put(name, fromBase64(content ?? ""));
      this.#unsent.delete(name);
    }
  }

  #hold(name: string, bytes: Bytes | undefined): void {
    if (bytes) this.#contents.set(name, bytes);
    else this.#contents.delete(name);
    this.#unsent.add(name);
  }
}

/** Is only for the editor: programs get a file's own bytes until it is edited. */
function decode(bytes: Bytes): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
