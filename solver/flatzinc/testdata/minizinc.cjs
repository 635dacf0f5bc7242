// Runs the WebAssembly build of MiniZinc, which is made for a browser's worker, under Node.
//
//   node minizinc.cjs PACKAGE < jobs.json > results.json
//
// PACKAGE is the folder of MiniZinc's npm package. Each job is {args, files, outputFiles},
// and each result {code, stdout, stderr, outputFiles}.
const fs = require("node:fs");
const path = require("node:path");

const dist = (name) => path.resolve(process.argv[2], "dist", name);

let receive, reply;
Object.assign(globalThis, {
  require,
  __dirname,
  addEventListener: (_, listener) => (receive = listener),
  postMessage: (message) => (reply ??= message),
});

async function send(data) {
  reply = undefined;
  await receive({ data });
  if (!reply) throw new Error("MiniZinc did not answer");
  return reply;
}

async function main() {
  require("node:vm").runInThisContext(fs.readFileSync(dist("minizinc-worker.js"), "utf8"));
  await send({ wasmURL: dist("minizinc.wasm"), dataURL: dist("minizinc.data") });
  const results = [];
  for (const job of JSON.parse(fs.readFileSync(0, "utf8"))) results.push(await send(job));
  process.stdout.write(JSON.stringify(results));
  process.exitCode = 0;
}

main();
