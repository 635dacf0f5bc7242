// Drives the page in Chromium, as a student would.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import type { BrowserContextOptions, Page } from "playwright-core";
import { buildSite, buttonOf, enter, host, idle, lastAnswer, launch, promptOf, scratch, submit, usualSite } from "./harness.ts";

const site = usualSite();
const server = await host(site);
const servers = [server];
const browser = await launch();
after(async () => {
  await browser.close();
  for (const each of servers) each.close();
});

/** Gives a test a new visitor's page, and fails it at any error, breach of the policy, or request to another place. */
function visit(
  name: string,
  act: (page: Page) => Promise<void>,
  options: BrowserContextOptions & { url?: () => Promise<string> } = {},
) {
  test(name, async (t) => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    t.after(() => context.close());
    context.setDefaultTimeout(60_000); // it only bounds a test that fails
    const url = (await options.url?.()) ?? server.url;
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
    context.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    const page = await context.newPage();
    await page.goto(url);
    await idle(page);
    await act(page);
    assert.deepEqual(faults, []);
  });
}

const editorOf = (page: Page) => page.getByRole("textbox", { name: "editor" });
const shows = (page: Page, text: string | RegExp) => page.getByRole("log").getByText(text).first().waitFor();
const holds = (page: Page, text: string) => promptOf(page).filter({ hasText: text }).waitFor();

async function click(page: Page, name: string): Promise<void> {
  await buttonOf(page, name).click();
  await idle(page);
}

async function openPanel(page: Page, name: string) {
  await page.getByRole("tab", { name }).click();
  return page.getByRole("tabpanel", { name });
}

async function reload(page: Page): Promise<void> {
  await page.evaluate(() => new Promise((done) => setTimeout(done, 200))); // nobody reloads within a moment of an answer
  await page.reload();
  await idle(page);
}

const endlessSearch = `pb :: makeProblem("all", 60)
for i in (1 .. 60) makeIntVar(pb, "x" /+ string!(i), 0, 1)`;

const queens = `pb :: makeProblem("queens", 6)
q :: list{makeIntVar(pb, "q" /+ string!(i), 1, 6) | i in (1 .. 6)}
for i in (1 .. 5) for j in (i + 1 .. 6) post(pb, list(q[i] !== q[j], q[i] !== q[j] + j - i, q[i] !== q[j] - j + i))`;

visit("the prompt waits for a finished form, recalls, completes, highlights and helps", async (page) => {
  await promptOf(page).pressSequentially("list(1,\n2)\n");
  await shows(page, /^(list)?\(1, 2\)$/);
  await page.keyboard.press("ArrowUp");
  await holds(page, "list(1,");
  await promptOf(page).fill("makeProb");
  await page.keyboard.press("Tab");
  await promptOf(page).locator(".token-builtin", { hasText: "makeProblem" }).waitFor();
  await page.keyboard.press("F1");
  await page.locator(".help-tip", { hasText: "makeProblem(" }).waitFor();
  await submit(page, "read(stdin) + 1");
  await page.getByText("The program waits for a line.").waitFor();
  assert.equal(await enter(page, "41"), "42");
});

visit("a click on a removed value asks why, and the buttons type their forms", async (page) => {
  await click(page, "Run all");
  for (const name of ["Step", "Step", "Hint", "Undo"]) await click(page, name);
  assert.deepEqual(await page.locator(".is-entry pre").allTextContents(), [
    ":load model.choco",
    "step(pb)",
    "step(pb)",
    "hint(pb)",
    "undo()",
  ]);
  await enter(page, "propagate(pb)");
  await page.getByRole("button", { name: "why(ann, 5)" }).click();
  const proof = page.getByRole("log").locator(".proof").last();
  const closed = proof.locator("details:not([open])").first();
  await closed.waitFor();
  const visible = () => proof.locator(".fact:visible").count();
  const before = await visible();
  await closed.locator("summary").first().click();
  assert.ok((await visible()) > before);
});

visit("a click in the graph propagates that constraint, and charts follow the domains", async (page) => {
  await click(page, "Run all");
  await enter(page, "showGrid(list(list(ann, bob)))");
  await (await openPanel(page, "Graph")).getByRole("button", { name: /cleo < bob/ }).click();
  await idle(page);
  assert.equal(await enter(page, "list(getSup(cleo), getInf(ann)) = list(11, 1)"), "true");
  const charts = await openPanel(page, "Charts");
  await enter(page, "setVal(ann, 7)");
  await charts.getByRole("cell", { name: "7" }).waitFor();
});

visit("the tree grows during a search, zooms, and shows a node", async (page) => {
  const tree = await openPanel(page, "Search tree");
  await enter(page, endlessSearch);
  await submit(page, "solve(pb, true)");
  await tree.getByText(/^[1-9]\d* solutions/).waitFor();
  await click(page, "Stop");
  await enter(page, `${queens}\nsolve(pb, true)`);
  await tree.getByText("4 solutions").waitFor();
  const drawing = () => page.locator("#tree-picture .branches").getAttribute("d");
  const fitted = await drawing();
  await click(page, "Zoom in");
  assert.notEqual(await drawing(), fitted);
  await click(page, "Fit");
  const [x, y] = ((await page.locator("#tree-picture .failed").getAttribute("d")) ?? "").slice(1).split(/[ h]/).map(Number);
  await page.locator("#tree-picture").click({ position: { x: (x ?? 0) + 2, y: (y ?? 0) + 2 } });
  await page.locator("#node").getByText("failed").waitFor();
  await page.keyboard.press("ArrowUp");
  await page.locator("#node").getByText("branched").waitFor();
  await page
    .locator("#node")
    .getByText(/^q1: 1$/)
    .waitFor();
});

visit("Stop ends a loop, a flood and a search on threads, in the same engine", async (page) => {
  await openPanel(page, "Search tree"); // which asks for the tree all the while
  await enter(page, `${endlessSearch}\nturns:integer := 0`);
  const threaded = "let algo := makeGlobalSearchSolver(true) in (attach(algo, pb), setThreads(algo, 3), run(algo))";
  for (const form of ["while true turns :+ 1", 'while true printf("~S\\n", turns)', "while true showVars(pb)", threaded]) {
    await submit(page, form);
    await page.waitForTimeout(1000);
    await click(page, "Stop");
    assert.equal(await enter(page, "turns > 0"), "true", form); // a replay would not have counted
  }
});

visit("an engine that does not obey Stop is replaced, and the session comes back", async (page) => {
  await enter(page, "n :: 42");
  await page.workers()[0]?.evaluate(() => {
    self.onmessage = () => {
      for (;;);
    };
  });
  await buttonOf(page, "Undo").click();
  await click(page, "Stop");
  await shows(page, "The engine was replaced");
  assert.equal(await enter(page, "n"), "42");
});

visit("the session survives deep recursion and exhausted memory", async (page) => {
  await enter(page, "n :: 42\ndown(i:integer) : integer -> down(i + 1) + 1");
  assert.match(await enter(page, "down(0)"), /past the limit/);
  assert.match(await enter(page, `${"(".repeat(5000)}1${")".repeat(5000)}`), /nesting/);
  assert.match(await enter(page, "let l := list<any>() in while true l :add make_list(1000000, 0)"), /limit on memory/);
  assert.equal(await enter(page, "n"), "42");
});

visit("a reload keeps the session, a lesson, the files and the history, even in the middle of a loop", async (page) => {
  await editorOf(page).fill("// mine");
  for (const text of ["n :: 42", ":tutorial 1", ""]) await enter(page, text);
  await submit(page, "while true 1");
  await shows(page, "while");
  await reload(page);
  await shows(page, "Lesson 1");
  assert.equal(await editorOf(page).textContent(), "// mine");
  await promptOf(page).press("ArrowUp");
  await holds(page, "while true 1");
  await click(page, "Leave");
  assert.equal(await enter(page, "n"), "42");
});

visit("each tab has its own session", async (page) => {
  await enter(page, "n :: 1");
  const other = await page.context().newPage();
  await other.goto(server.url);
  await enter(other, "n :: 2");
  await reload(page);
  assert.equal(await enter(page, "n"), "1");
});

visit("the editor runs one form, marks an error, takes a dropped file and saves", async (page) => {
  await editorOf(page).fill('a :: 20\nb :: a + 1  c :: "é" /+ nobody');
  await editorOf(page).press("Control+Home");
  for (const answer of ["20", "21", "nobody is not defined"]) {
    await buttonOf(page, "Run form").click();
    await page.locator(".is-value, .is-failure").getByText(answer).waitFor();
  }
  await page.locator(".error-note", { hasText: "nobody is not defined" }).waitFor();
  assert.equal(await page.locator(".error-place").textContent(), "nobody");

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from("name;size\ncaf\xe9;7\n", (c) => c.charCodeAt(0))], "items.csv"));
    return transfer;
  });
  await editorOf(page).dispatchEvent("drop", { dataTransfer });
  await editorOf(page).getByText("café;7").waitFor();
  assert.match(await enter(page, 'readCSV("items.csv")[1]["name"]'), /café/);

  await enter(page, ":save kept.choco");
  await page.getByRole("combobox", { name: "file" }).selectOption("kept.choco");
  const [download] = await Promise.all([page.waitForEvent("download"), buttonOf(page, "Save").click()]);
  assert.match(readFileSync(await download.path(), "utf8"), /b :: a \+ 1/);
});

visit("a link shows its script, and neither runs it nor replaces a file", async (page) => {
  await editorOf(page).fill('shared :: "é"');
  await buttonOf(page, "Share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await buttonOf(page, "Cancel").click();
  await editorOf(page).fill("// mine");
  await page.goto(link);
  await editorOf(page).getByText('"é"').waitFor();
  assert.deepEqual(await page.getByRole("option").allTextContents(), ["model-2.choco", "model.choco"]);
  assert.match(await enter(page, "shared"), /not defined/);
  await page.goto(link.slice(0, -6));
  await page.getByText("This link is damaged").waitFor();
});

visit("the user's text stays text", async (page) => {
  const name = "<img src=x><b>\\\"'&amp;";
  await enter(page, `pb :: makeProblem("${name}", 2)\nx :: makeIntVar(pb, "${name}", 1, 3)\npost(pb, x > 1, "${name}")`);
  await enter(
    page,
    `(princ("${name}"), propagate(pb), why(x, 1), showGrid(list(list("${name}"))), solve(pb, true), showTree(pb))`,
  );
  await enter(page, `error("${name}")`);
  for (const panel of ["Graph", "Charts", "Domains"]) {
    await (await openPanel(page, panel)).getByText("<img src=x>").first().waitFor({ state: "attached" });
  }
  assert.equal(await page.locator("main img").count(), 0);
});

visit("a lesson checks its exercise, and an example runs", async (page) => {
  await click(page, "Lessons");
  await page.getByRole("dialog").getByRole("listitem").first().click();
  await shows(page, "Lesson 1");
  while (await buttonOf(page, "Continue").isVisible()) await click(page, "Continue");
  await click(page, ":check");
  await shows(page, "Not yet");
  await click(page, ":answer");
  await enter(page, await lastAnswer(page));
  await click(page, ":check");
  await shows(page, "Correct");
  await click(page, "Leave");
  await click(page, "Examples");
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^queens/ })
    .first()
    .click();
  await shows(page, "92");
});

visit("the keyboard alone reaches a removed value", async (page) => {
  await enter(page, ":load model.choco\npropagate(pb)");
  await page.locator("#domains [data-form]").first().waitFor();
  const inPanel = () => page.locator("#domains [data-form]:focus").count();
  for (let stops = 0; (await inPanel()) === 0; stops++) {
    assert.ok(stops < 40, "the focus is trapped");
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await page.locator(".is-entry", { hasText: "why(ann, 2)" }).waitFor();
});

const ownCourse = {
  "assignments/sum/statement.md": "# Add up\n\nSet `n` to <img src=x> the number in *data/n.txt*.",
  "assignments/sum/assignment.choco": `// Sum
checkValue("the number", 1, "n", 7)
hideCheck(checkValue("a secret", 1, "n * 2", 14))`,
  "assignments/sum/answer.choco": "n :: 7  // a secret too",
  "assignments/sum/data/n.txt": "7",
};

visit(
  "a teacher's course runs, without its hidden checks and its answers",
  async (page) => {
    const published: Record<string, string> = await (await page.request.get(`${page.url()}course.json`)).json();
    assert.doesNotMatch(Object.values(published).map(atob).join(), /secret/);
    await click(page, "Assignments");
    await page.getByRole("dialog").getByRole("button", { name: /^sum/ }).click();
    await shows(page, "<img src=x> the number");
    await editorOf(page).fill('n :: read(fopen("data/n.txt", "r"))');
    await click(page, "Check");
    await shows(page, "1 of 1");
  },
  {
    async url() {
      const folder = scratch();
      for (const [name, text] of Object.entries(ownCourse)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
      const own = await host(buildSite("--course", folder));
      servers.push(own);
      return own.url;
    },
  },
);

visit(
  "the site works offline after one visit",
  async (page) => {
    await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
    servers.pop()?.close();
    await reload(page);
    assert.equal(await enter(page, "6 * 7"), "42");
  },
  {
    async url() {
      const own = await host(site);
      servers.push(own);
      return own.url;
    },
  },
);

const looks: Record<string, BrowserContextOptions> = {
  light: {},
  dark: { colorScheme: "dark" },
  "tablet, large type": { viewport: { width: 768, height: 1024 }, hasTouch: true },
};

for (const [look, options] of Object.entries(looks)) {
  visit(
    `axe-core finds nothing serious, and nothing sticks out: ${look}`,
    async (page) => {
      async function audit(): Promise<void> {
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() =>
          (globalThis as unknown as { axe: typeof axe }).axe.run({ preload: false }),
        );
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        assert.deepEqual(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0]?.html} ${nodes[0]?.failureSummary}`),
          [],
        );
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      }
      if (options.hasTouch) await click(page, "Large type");
      await audit();
      for (const text of [":tutorial 1", "", queens, "nobody", "(setVal(q[1], 2), propagate(pb), why(q[2], 3), showVars(pb))"])
        await enter(page, text);
      await enter(page, "(showGrid(q, 3), showGantt(q, list(1, 2, 3, 1, 2, 3)), solve(pb, true), showTree(pb), showStats(pb))");
      for (const panel of ["Domains", "Graph", "Search tree", "Charts"]) {
        await (await openPanel(page, panel)).locator(".body > *").first().waitFor();
        await audit();
      }
      for (const dialog of ["Lessons", "Help", "New"]) {
        await buttonOf(page, dialog).click();
        await page.getByRole("dialog").waitFor();
        await audit();
        await page.keyboard.press("Escape");
      }
    },
    options,
  );
}
