import { byID } from "./dom.ts";

interface Question {
  title: string;
  text?: string;
  /** The words on the button that agrees. */
  action: string;
  /** If it is set, there is a box to type in. */
  field?: { label: string; value: string; readOnly?: boolean; fault?: (value: string) => string };
}

/** Resolves to what is in the box, or to undefined if the user declines. */
export function ask({ title, text = "", action, field }: Question): Promise<string | undefined> {
  const dialog = byID<HTMLDialogElement>("question");
  const input = byID<HTMLInputElement>("question-input");
  byID("question-title").textContent = title;
  byID("question-text").textContent = text;
  byID("question-agree").textContent = action;
  byID("question-label").textContent = field?.label ?? "";
  byID("question-field").hidden = !field;
  input.value = field?.value ?? "";
  input.readOnly = field?.readOnly ?? false;
  const check = () => input.setCustomValidity(field?.fault?.(input.value.trim()) ?? "");
  input.oninput = check;
  check();
  dialog.returnValue = "";
  dialog.showModal();
  input.select();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue ? input.value.trim() : undefined);
  });
}

/** Lets a dialog's close buttons, and a click beside it, close it. */
export function wireDialogs(): void {
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.addEventListener("mousedown", ({ target }) => target === dialog && dialog.close());
    for (const close of dialog.querySelectorAll(".close")) close.addEventListener("click", () => dialog.close());
  }
}

const noticeSeconds = 8;
let noticeTimer: number | undefined;

/** Shows a passing remark. */
export function notify(text: string): void {
  const notice = byID("notice");
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notice.replaceChildren(), noticeSeconds * 1000);
}
