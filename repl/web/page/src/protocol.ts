// What the page and the engine say to each other. ../../protocol.go has the same types.

export interface Span {
  from: number;
  to: number;
}

export interface Token extends Span {
  kind: string;
}

/** A span whose offsets count from the start of a line. */
export interface Place extends Span {
  source: string;
  line: number;
}

export interface Event {
  kind: string;
  text: string;
  number?: number;
  prompt?: string;
  tokens?: Token[];
  at?: Place;
}

export interface Entry {
  text: string;
  source?: string;
  line?: number;
}

/** It has more, which only the engine reads. */
export interface Checkpoint {
  journal?: string;
  progress?: string;
}

/** Contents in base64; null removes a file. */
export type FileChanges = Record<string, string | null>;

export interface State {
  prompt: string;
  commands: { name: string; doc: string }[];
  active: boolean;
  problem: string;
  files: FileChanges;
  checkpoint: Checkpoint;
}

export type Outcome = "branched" | "open" | "failed" | "solution" | "cut off";

export interface TreeNode {
  parent: number;
  branch: string;
  outcome: Outcome;
  reason: string;
}

export interface Tree {
  nodes: TreeNode[];
  note: string;
}

export interface Offer {
  title: string;
  name: string;
  /** What a click on it types. */
  form?: string;
  /** The file that it opens in the editor, if any. */
  script?: string;
}

export type Shelf = "lessons" | "examples" | "assignments";

export type Picture = "domains" | "graph" | "charts";

/** For each request, its fields and its reply. */
export interface Requests {
  start: [{ checkpoint: Checkpoint; files: FileChanges; course: FileChanges | null }, State];
  enter: [Entry & { files: FileChanges }, State];
  files: [{ files: FileChanges }, undefined];
  stop: [object, undefined];
  unfinished: [{ text: string }, boolean];
  highlight: [{ text: string }, Token[]];
  complete: [{ text: string }, { from: number; candidates: string[] }];
  help: [{ text: string; cursor: number }, string];
  form: [{ text: string; cursor: number }, Span & { next: number }];
  catalogue: [object, Record<Shelf, Offer[] | null>];
  panel: [{ panel: Picture }, string];
  tree: [object, Tree];
  node: [{ node: number }, string];
}

/** The requests that get no reply. */
export type Signal = { op: "end" } | { op: "answer"; text: string };

export interface Batch {
  events?: Event[];
  id?: number;
  reply?: unknown;
  paused?: boolean;
  /** From the worker itself: the engine is dead, for this reason. */
  crash?: string;
}

/** What the page tells the worker when it has drawn a batch that paused. */
export const drawn = "drawn";
