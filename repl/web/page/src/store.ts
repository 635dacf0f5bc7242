import { createStore, del, entries, get, set } from "idb-keyval";
import { notify } from "./dialogs.ts";
import type { Checkpoint, Event } from "./protocol.ts";

export interface SavedSession {
  checkpoint: Checkpoint;
  transcript: Event[];
  /** An entry was running. */
  busy: boolean;
  /** The checkpoint was being replayed, this many times running. */
  replays: number;
}

interface Records {
  history: string[];
  openFile: string;
}

/** Several sites may share one host, and each keeps its own. */
export const siteName = `chocorepl ${new URL(".", location.href).pathname}`;

/** What outlasts the page. The tabs of a site share its files, and each has its own session. */
export class Store {
  #records = createStore(siteName, "records");
  #files = createStore(`${siteName} files`, "files");
  #sessionKey = claimSlot().then((slot) => `session ${slot}`);
  #warned = false;

  async loadSession(): Promise<SavedSession | undefined> {
    return this.#try(async () => get(await this.#sessionKey, this.#records));
  }

  async saveSession(session: SavedSession): Promise<void> {
    await this.#try(async () => set(await this.#sessionKey, session, this.#records));
  }

  load<Key extends keyof Records>(key: Key): Promise<Records[Key] | undefined> {
    return this.#try(() => get(key, this.#records));
  }

  save<Key extends keyof Records>(key: Key, value: Records[Key]): void {
    void this.#try(() => set(key, value, this.#records));
  }

  async loadFiles(): Promise<[string, Uint8Array<ArrayBuffer>][]> {
    return (await this.#try(() => entries<string, Uint8Array<ArrayBuffer>>(this.#files))) ?? [];
  }

  saveFile(name: string, data: Uint8Array | undefined): void {
    void this.#try(() => (data ? set(name, data, this.#files) : del(name, this.#files)));
  }

  /** The page works without storage, as in some private windows. */
  async #try<T>(access: () => Promise<T>): Promise<T | undefined> {
    try {
      return await access();
    } catch {
      if (!this.#warned) notify("This browser does not keep your work. Save your files before you leave.");
      this.#warned = true;
      return undefined;
    }
  }
}

/** Takes the slot that this tab had before a reload, or else the first that no open tab has. */
async function claimSlot(): Promise<number> {
  try {
    const before = sessionStorage.getItem(siteName);
    // The page before a reload may take a moment to let go. A duplicated tab waits in vain.
    for (let tries = 0; before !== null && tries < 10; tries++) {
      if (await holdIfFree(Number(before))) return Number(before);
      await new Promise((later) => setTimeout(later, 100));
    }
    let slot = 0;
    while (!(await holdIfFree(slot))) slot++;
    sessionStorage.setItem(siteName, String(slot));
    return slot;
  } catch {
    return 0; // there are no locks on plain http
  }
}

/** Holds a slot for as long as the page is open. */
function holdIfFree(slot: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const hold = (lock: Lock | null) => {
      resolve(lock !== null);
      return lock && new Promise(() => {});
    };
    navigator.locks.request(`${siteName} ${slot}`, { ifAvailable: true }, hold).catch(reject);
  });
}
