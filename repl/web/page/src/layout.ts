// How the page looks: light or dark, the size of type, and how the panes share the window.

import { byID, onClick } from "./dom.ts";

const root = document.documentElement;

export function wireLayout(): void {
  wireSwitch("dark", matchMedia("(prefers-color-scheme: dark)").matches, (dark) => {
    root.style.colorScheme = dark ? "dark" : "light";
  });
  wireSwitch("large", false, (large) => root.classList.toggle("large", large));
  for (const pane of ["editor-pane", "panels-pane"]) onClick(`${pane}-fold`, () => setFolded(pane, !isFolded(pane)));
  const leaveOneOpen = () => isNarrow() && !isFolded("panels-pane") && setFolded("editor-pane", true);
  new ResizeObserver(leaveOneOpen).observe(byID("divider")); // it goes when a tablet is turned upright
  leaveOneOpen();
  wireDivider();
}

/** A button that is on or off, and is remembered. */
function wireSwitch(id: string, byDefault: boolean, apply: (on: boolean) => void): void {
  const key = `chocorepl ${id}`;
  const control = byID(id);
  const set = (on: boolean) => {
    control.ariaPressed = String(on);
    apply(on);
  };
  const kept = withStorage((storage) => storage.getItem(key));
  set(kept ? kept === "true" : byDefault);
  control.addEventListener("click", () => {
    set(control.ariaPressed !== "true");
    withStorage((storage) => storage.setItem(key, `${control.ariaPressed}`));
  });
}

function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined; // the store has warned that nothing is kept
  }
}

const isNarrow = () => getComputedStyle(byID("divider")).display === "none";
const isFolded = (pane: string) => byID(pane).classList.contains("folded");

function setFolded(pane: string, folded: boolean): void {
  byID(pane).classList.toggle("folded", folded);
  byID(`${pane}-fold`).ariaExpanded = String(!folded);
  if (!folded && isNarrow()) setFolded(pane === "editor-pane" ? "panels-pane" : "editor-pane", true); // there is room for one
}

export function unfold(pane: "editor-pane" | "panels-pane"): void {
  setFolded(pane, false);
}

function wireDivider(): void {
  const divider = byID("divider");
  const move = (percent: number) => {
    divider.ariaValueNow = String(Math.round(Math.min(75, Math.max(25, percent))));
    root.style.setProperty("--split", `${divider.ariaValueNow}%`);
  };
  divider.addEventListener("pointerdown", ({ pointerId }) => divider.setPointerCapture(pointerId));
  divider.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (divider.hasPointerCapture(pointerId)) move((100 * clientX) / innerWidth);
  });
  divider.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") move(Number(divider.ariaValueNow) + (key === "ArrowLeft" ? -5 : 5));
  });
}
