import { type Batch, drawn, type Event, type Requests, type Signal } from "./protocol.ts";
import { scriptURL } from "./trust.ts";

/** The page's end of the worker that runs the toplevel. */
export class Engine {
  onEvents: (events: Event[]) => void = () => {};
  onLoss: (reason: string) => void = () => {};

  #worker: Worker | undefined;
  #waiting = new Map<number, (reply: unknown) => void>();
  #lastID = 0;

  get alive(): boolean {
    return this.#worker !== undefined;
  }

  /** Makes sure that there is a worker. A new one has an empty session. */
  launch(): void {
    if (this.#worker) return;
    this.#worker = new Worker(scriptURL("worker.js"));
    this.#worker.onmessage = ({ data }: MessageEvent<Batch>) => this.#take(data);
    this.#worker.onerror = (event) => this.kill(event.message || "worker.js could not be loaded");
  }

  /** The reply is undefined if the engine is lost first. */
  ask<Op extends keyof Requests>(op: Op, fields: Requests[Op][0]): Promise<Requests[Op][1] | undefined> {
    return new Promise((resolve) => {
      if (!this.#worker) return resolve(undefined);
      this.#waiting.set(++this.#lastID, resolve as (reply: unknown) => void);
      this.#worker.postMessage(JSON.stringify({ ...fields, op, id: this.#lastID }));
    });
  }

  signal(signal: Signal): void {
    this.#worker?.postMessage(JSON.stringify(signal));
  }

  kill(reason: string): void {
    if (!this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = undefined;
    for (const resolve of this.#waiting.values()) resolve(undefined);
    this.#waiting.clear();
    this.onLoss(reason);
  }

  #take(batch: Batch): void {
    if (batch.paused) this.#worker?.postMessage(drawn);
    if (batch.events) this.onEvents(batch.events);
    if (batch.id) {
      this.#waiting.get(batch.id)?.(batch.reply);
      this.#waiting.delete(batch.id);
    }
    if (batch.crash !== undefined) this.kill(batch.crash);
  }
}
