// The content security policy lets no string become markup or a script's address but through this file.

interface Policy {
  createHTML(html: string): string;
  createScriptURL(url: string): string;
}

const rules: Policy = { createHTML: (html) => html, createScriptURL: (url) => url };
const { trustedTypes } = globalThis as { trustedTypes?: { createPolicy(name: string, rules: Policy): Policy } };
const policy = trustedTypes?.createPolicy("chocorepl", rules) ?? rules;

/** Only for the HTML of a display, in which the engine has escaped all of the user's text. */
export function setDisplayHTML(element: Element, html: string): void {
  element.innerHTML = policy.createHTML(html);
}

export function scriptURL(name: "worker.js" | "offline.js"): string {
  return policy.createScriptURL(name === "worker.js" ? `${name}?${BUILD}` : name);
}
