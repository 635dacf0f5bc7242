// Runs the engine, and carries messages between it and the page.

import "go-runtime";
import { type Batch, drawn } from "../protocol.ts";
import { download } from "./download.ts";

const inbox: string[] = [];
let deliver: ((message: string) => void) | undefined;

function toEngine(message: string): void {
  inbox.push(message);
  handOver();
}

function handOver(): void {
  const receiver = deliver;
  const message = receiver && inbox.shift();
  if (receiver && message !== undefined) {
    deliver = undefined;
    receiver(message);
  }
}

// A paused engine is resumed through a channel, which lets the page's messages in first and, unlike
// a timer, at once. If the page has fallen behind, the engine waits for it.
const mostUndrawn = 2;
const resumer = new MessageChannel();
let undrawn = 0;
resumer.port1.onmessage = () => toEngine('{"op":"resume"}');

function send(message: string): void {
  const batch: Batch = JSON.parse(message);
  postMessage(batch);
  if (batch.paused && ++undrawn <= mostUndrawn) resumer.port2.postMessage(null);
}

self.onmessage = ({ data }: MessageEvent<string>) => {
  if (data !== drawn) toEngine(data);
  else if (undrawn-- > mostUndrawn) resumer.port2.postMessage(null);
};

function receive(receiver: (message: string) => void): void {
  deliver = receiver;
  queueMicrotask(handOver); // not now: Go is still running
}

function crash(reason: unknown): void {
  postMessage({ crash: reason instanceof Error ? reason.message : String(reason) } satisfies Batch);
}

async function run(): Promise<void> {
  const go = new Go();
  const { instance } = await WebAssembly.instantiateStreaming(download(), go.importObject);
  await go.run(instance);
  throw new Error("it ran out of memory");
}

Object.assign(globalThis, { chocoreplPort: { send, receive } });
addEventListener("error", (event) => {
  event.preventDefault();
  crash(event.error ?? event.message);
});
run().catch(crash);
