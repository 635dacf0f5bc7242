// A link carries a script, compressed, after its #. That part never reaches a server.

import { fromBase64, toBase64 } from "./base64.ts";

/** Far below the two million characters of a link that browsers take, since chat and mail take fewer. */
const mostScriptBytes = 256 << 10;
const tooLong = `A link carries at most ${mostScriptBytes >> 10} KB of script.`;

export interface Script {
  name: string;
  text: string;
}

export async function linkTo({ name, text }: Script): Promise<string> {
  const script = new Blob([text]);
  if (script.size > mostScriptBytes) throw new Error(tooLong);
  const packed = await new Response(script.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const code = toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#${new URLSearchParams({ name, script: code })}`, location.href).href;
}

export async function scriptIn(fragment: string): Promise<Script | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const code = fields.get("script");
  if (code === null) return undefined;
  const text = await unpack(code).catch((error: unknown) => {
    throw error instanceof RangeError ? error : new Error("This link is damaged; it may have been cut short.");
  });
  // A link cannot choose a name such as init.cl, which a later form might load by itself.
  const stem = /^[\p{L}\p{N}_ -]{1,60}/u.exec(fields.get("name") ?? "")?.[0] ?? "shared";
  return { name: `${stem === "init" ? "shared" : stem}.choco`, text };
}

async function unpack(code: string): Promise<string> {
  const packed = new Blob([fromBase64(code.replaceAll("-", "+").replaceAll("_", "/"))]);
  let size = 0;
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, next) {
      size += piece.length;
      if (size > mostScriptBytes) next.terminate();
      else next.enqueue(piece);
    },
  });
  const text = await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(meter)).text();
  if (size > mostScriptBytes) throw new RangeError(tooLong);
  return text;
}
