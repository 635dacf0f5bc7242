import { byID, onClick } from "./dom.ts";
import type { Engine } from "./engine.ts";
import type { Files } from "./files.ts";
import type { Prompt } from "./prompt.ts";
import type { Checkpoint, Entry, Event, FileChanges, State } from "./protocol.ts";
import type { SavedSession, Store } from "./store.ts";
import { Transcript } from "./transcript.ts";

// An engine that does not hear Stop within a second is replaced. One that has heard it gets longer to
// clear up, since a replay would take longer still.
const patience = { toHear: 800, toClearUp: 3000 };
/** A checkpoint whose replay has been cut short so often is set aside, or the page might never start. */
const mostReplays = 3;

interface Submission extends Entry {
  /** Is set if it was typed at the prompt, and so may be unfinished. */
  cursor?: number;
}

/** Hands entries to the engine one at a time, shows its answers, and replaces it when it is lost. */
export class Conversation {
  onStart: () => void = () => {};
  onState: (state: State) => void = () => {};
  onFailure: (failure: Event) => void = () => {};

  #engine: Engine;
  #store: Store;
  #files: Files;
  #prompt: Prompt;
  #transcript = new Transcript();
  #queue: Submission[] = [];
  #checkpoint: Checkpoint = {};
  #state: State | undefined; // undefined until an engine has replayed the checkpoint
  #replays = 0;
  #working = false;
  #entering = false;
  #asked = false; // a program waits for a line
  #watchdog: number | undefined;

  constructor(engine: Engine, store: Store, files: Files, prompt: Prompt) {
    this.#engine = engine;
    this.#store = store;
    this.#files = files;
    this.#prompt = prompt;
    engine.onEvents = (events) => this.#show(events);
    engine.onLoss = (reason) => this.#mourn(reason);
    prompt.onSubmit = (text, cursor) => this.submit({ text, cursor });
    prompt.onEndOfInput = () => this.#answer(undefined);
    onClick("stop", () => this.stop());
    onClick("clear", () => {
      this.#transcript.clear();
      void this.#save();
    });
  }

  get working(): boolean {
    return this.#working;
  }

  begin(saved: SavedSession | undefined): void {
    if (saved) {
      this.#checkpoint = saved.checkpoint;
      this.#replays = saved.replays;
      this.#transcript.add(saved.transcript);
      if (saved.busy) this.#say("note", "The page was left while an entry ran. The session is as it was before that entry.");
    }
    void this.#work();
  }

  submit(submission: Submission): void {
    this.#transcript.scrollToEnd();
    if (this.#asked && submission.cursor !== undefined) return this.#answer(submission.text);
    this.#queue.push(submission);
    void this.#work();
  }

  async stop(): Promise<void> {
    if (!this.#working || this.#watchdog !== undefined) return;
    this.#queue = [];
    this.#setWatchdog(patience.toHear);
    await this.#engine.ask("stop", {});
    if (this.#watchdog !== undefined) this.#setWatchdog(patience.toClearUp);
  }

  /** Watches the entry that runs, if there is one. */
  #setWatchdog(time: number): void {
    clearTimeout(this.#watchdog);
    this.#watchdog = this.#entering ? setTimeout(() => this.#engine.kill("it could not be interrupted"), time) : undefined;
  }

  async #work(): Promise<void> {
    if (this.#working) return;
    this.#setWorking(true);
    while ((this.#state || (await this.#start())) && this.#queue.length > 0) await this.#takeNext();
    this.#setWorking(false);
  }

  #setWorking(working: boolean): void {
    const stop = byID<HTMLButtonElement>("stop");
    if (!working && document.activeElement === stop) this.#prompt.focus();
    this.#working = working;
    stop.disabled = !working;
    document.body.classList.toggle("working", working);
  }

  /** Gives the session to a new engine, and reports whether that worked. */
  async #start(): Promise<boolean> {
    this.#engine.launch();
    byID("progress").textContent = "Starting…";
    const course = await ownCourse().catch(() => this.#engine.kill("course.json could not be loaded"));
    await this.#engine.ask("unfinished", { text: "" }); // a slow download is not the checkpoint's fault
    if (this.#engine.alive) {
      if (++this.#replays > mostReplays) this.#setCheckpointAside();
      await this.#save();
    }
    const files = this.#files.takeUnsent(true);
    this.#adopt(await this.#engine.ask("start", { checkpoint: this.#checkpoint, files, course: course ?? null }));
    if (this.#state) this.onStart();
    return this.#state !== undefined;
  }

  #setCheckpointAside(): void {
    const name = this.#files.add("last-session.choco", this.#checkpoint.journal ?? "");
    this.#checkpoint = { progress: this.#checkpoint.progress };
    this.#say("note", `The session could not be brought back, so this is a new one. ${name} has the forms of the old one.`);
  }

  async #takeNext(): Promise<void> {
    const next = this.#queue.shift();
    if (!next) return;
    const { cursor, ...entry } = next;
    if (cursor !== undefined && (await this.#engine.ask("unfinished", entry))) return this.#keepUnfinished(entry.text, cursor);
    if (!entry.source) this.#prompt.remember(entry.text);
    this.#entering = true;
    void this.#save();
    this.#adopt(await this.#engine.ask("enter", { ...entry, files: this.#files.takeUnsent() }));
  }

  /** An unfinished form takes the next line, if that was typed already. */
  #keepUnfinished(text: string, cursor: number): void {
    const following = this.#queue[0];
    if (following?.cursor === undefined) return this.#prompt.giveBack(text, cursor);
    this.#queue[0] = { text: `${text}\n${following.text}`, cursor: text.length + 1 + following.cursor };
  }

  #adopt(state: State | undefined): void {
    this.#entering = this.#asked = false;
    this.#setWatchdog(0);
    byID("progress").textContent = "";
    if (state) {
      this.#state = state;
      this.#checkpoint = state.checkpoint;
      this.#replays = 0;
      this.#files.adopt(state.files);
      this.#prompt.setLabel(state.prompt);
      this.onState(state);
    }
    void this.#save();
  }

  #show(events: Event[]): void {
    this.#transcript.add(events.filter(({ kind }) => kind !== "progress" && kind !== "question"));
    for (const event of events) {
      if (event.kind === "progress") byID("progress").textContent = event.text;
      if (event.kind === "failure") this.onFailure(event);
      if (event.kind === "question") this.#question(event.prompt || "input> ");
    }
  }

  #question(label: string): void {
    this.#asked = true;
    this.#prompt.setLabel(label);
    this.#prompt.focus();
    byID("progress").textContent = "The program waits for a line.";
    if (this.#queue[0]?.cursor !== undefined) this.#answer(this.#queue.shift()?.text);
  }

  #answer(text: string | undefined): void {
    if (!this.#asked) return;
    this.#asked = false;
    byID("progress").textContent = "";
    this.#engine.signal(text === undefined ? { op: "end" } : { op: "answer", text });
  }

  #mourn(reason: string): void {
    if (!this.#state) return this.#say("failure", `The engine could not start: ${reason}. Enter tries again.`);
    this.#state = undefined;
    this.#queue = [];
    this.#say("failure", `The engine was replaced: ${reason}. The session is as it was before this entry.`);
    void this.#work();
  }

  #say(kind: string, text: string): void {
    this.#transcript.add([{ kind, text }]);
  }

  #save(): Promise<void> {
    const transcript = this.#transcript.events;
    return this.#store.saveSession({ checkpoint: this.#checkpoint, transcript, busy: this.#entering, replays: this.#replays });
  }
}

async function ownCourse(): Promise<FileChanges | null> {
  return OWN_COURSE ? (await fetch(`course.json?${BUILD}`)).json() : null;
}
