// The engine comes packed by Brotli, which saves a fifth over gzip and needs nothing of the server.

import loadDecoder, { BrotliStreamResultCode, DecompressStream } from "brotli-dec-wasm/web";

const pieceBytes = 1 << 20;

async function get(name: string): Promise<Response> {
  const response = await fetch(`${name}?${BUILD}`);
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response;
}

/** Gives the engine's module, which can be compiled while it arrives. */
export async function download(): Promise<Response> {
  const decoder = get("brotli.wasm").then(async (response) => loadDecoder({ module_or_path: await response.arrayBuffer() }));
  const [packed] = await Promise.all([get("chocorepl.brotli"), decoder]);
  return new Response(packed.body?.pipeThrough(unpacker()), { headers: { "Content-Type": "application/wasm" } });
}

function unpacker(): TransformStream<Uint8Array, Uint8Array> {
  const stream = new DecompressStream();
  return new TransformStream({
    transform(input, output) {
      for (let rest = input, more = true; more; ) {
        const result = stream.decompress(rest, pieceBytes);
        output.enqueue(result.buf);
        rest = rest.subarray(result.input_offset);
        more = result.code === BrotliStreamResultCode.NeedsMoreOutput;
        result.free();
      }
    },
  });
}
