// Prints the site's size, its time to a first answer, and its speed beside the native program's.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { enter, go, host, launch, scratch, usualSite } from "./harness.ts";

const runs = 5;

/** Gives the milliseconds that it takes to find all 14,200 solutions of 12 queens. */
const queens = `let n := 12, pb := makeProblem("queens", n), q := list{makeIntVar(pb, "q" /+ string!(i), 1, n) | i in (1 .. n)} in
  (for i in (1 .. n - 1) for j in (i + 1 .. n)
     post(pb, list(q[i] !== q[j], q[i] !== q[j] + (j - i), q[i] !== q[j] - (j - i))),
   time_set(), solve(pb, true), assert(getGlobalSearchSolver(pb).nbSol = 14200), print(time_get()))`;

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

const site = usualSite();
const program = join(scratch(), "chocorepl");
go("build", "-o", program, ".");
const server = await host(site);
const times = { first: [] as number[], browser: [] as number[], native: [] as number[] };
for (let run = 0; run < runs; run++) {
  const browser = await launch(); // a new one has nothing cached or compiled
  const page = await browser.newPage();
  await page.goto(server.url);
  if ((await enter(page, "6 * 7")) !== "42") throw new Error("the page gave no answer");
  times.first.push(await page.evaluate(() => performance.now()));
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  times.browser.push(Number(await enter(page, queens)));
  await browser.close();
  times.native.push(Number(execFileSync(program, ["-e", queens], { encoding: "utf8" })));
}
server.close();

const bytes = readdirSync(site).reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
const [browser, native] = [median(times.browser), median(times.native)];
console.log(`whole site, gzipped   ${(bytes / 1e6).toFixed(2)} MB`);
console.log(`first answer          ${(median(times.first) / 1000).toFixed(2)} s`);
console.log(`12 queens             ${(browser / native).toFixed(1)} times native (${browser} ms, ${native} ms)`);
console.log(`Each time is the median of ${runs} runs, each in a new browser.`);
