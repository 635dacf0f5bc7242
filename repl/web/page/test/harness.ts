// Builds the site, serves it as a plain host would, and opens it in Chromium.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

export const repository = join(process.cwd(), "../../..");

/** A new folder that lasts as long as this process. */
export function scratch(): string {
  const dir = mkdtempSync(join(tmpdir(), "chocorepl-page-"));
  process.on("exit", () => rmSync(dir, { recursive: true }));
  return dir;
}

export function go(...args: string[]): void {
  execFileSync("go", args, { cwd: repository, stdio: ["ignore", "ignore", "inherit"] });
}

export function buildSite(...flags: string[]): string {
  const dir = scratch();
  go("run", "./scripts/site", ...flags, dir);
  return dir;
}

/** The site in the folder that SITE names, or else a new build. */
export const usualSite = () => process.env.SITE ?? buildSite();

const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Host {
  url: string;
  close(): void;
}

/** Serves a folder on loopback under a sub-path, with no header but the type. */
export async function host(dir: string): Promise<Host> {
  const server = createServer((request, response) => {
    const name = /^\/class\/2026\/([\w.]*)(\?|$)/.exec(request.url ?? "")?.[1];
    const path = join(dir, name || "index.html");
    if (name === undefined || !existsSync(path)) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": types[extname(path)] ?? "text/plain" }).end(readFileSync(path));
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/class/2026/`;
  return { url, close: () => server.close().closeAllConnections() };
}

export function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("put chromium on PATH, or name it in CHROMIUM");
  return chromium.launch({ executablePath });
}

export const promptOf = (page: Page) => page.getByRole("textbox", { name: "prompt" });
export const buttonOf = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

export async function submit(page: Page, text: string): Promise<void> {
  await promptOf(page).fill(text);
  await promptOf(page).press("Enter");
}

export async function idle(page: Page): Promise<void> {
  await page.locator("body:not(.working):has(.cm-editor)").waitFor();
}

/** Enters a text, and returns the last thing that the transcript then shows. */
export async function enter(page: Page, text: string): Promise<string> {
  await submit(page, text);
  await idle(page);
  return lastAnswer(page);
}

export async function lastAnswer(page: Page): Promise<string> {
  const text = await page.getByRole("log").locator("> :last-child").textContent();
  return (text ?? "").replace(/^eval\[\d+\]> /, "");
}
