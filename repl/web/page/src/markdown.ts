// Draws the statement of an assignment. It builds elements, and what Markdown has of HTML stays text.

import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { make } from "./dom.ts";

export function drawMarkdown(text: string): (Node | string)[] {
  return drawAll(Lexer.lex(text));
}

function drawAll(tokens: Token[]): (Node | string)[] {
  return tokens.map((token) => draw(token as MarkedToken));
}

function draw(token: MarkedToken): Node | string {
  switch (token.type) {
    case "heading":
      return make(token.depth === 1 ? "h2" : "h3", "", ...drawAll(token.tokens));
    case "paragraph":
      return make("p", "", ...drawAll(token.tokens));
    case "blockquote":
    case "strong":
    case "em":
    case "del":
      return make(token.type, "", ...drawAll(token.tokens));
    case "list": {
      const items = token.items.map((item) => make("li", "", ...drawAll(item.tokens)));
      return token.ordered ? Object.assign(make("ol", "", ...items), { start: token.start }) : make("ul", "", ...items);
    }
    case "table":
      return make("table", "", drawRow("th", token.header), ...token.rows.map((row) => drawRow("td", row)));
    case "link":
      return drawLink(token);
    case "code":
      return make("pre", "", token.text);
    case "codespan":
      return make("code", "", token.text);
    case "text":
      return token.tokens ? make("span", "", ...drawAll(token.tokens)) : token.text;
    case "escape":
      return token.text;
    case "br":
    case "hr":
      return make(token.type, "");
    default:
      return token.raw.trim();
  }
}

function drawRow(tag: "th" | "td", cells: Tokens.TableCell[]): HTMLElement {
  return make("tr", "", ...cells.map((cell) => make(tag, "", ...drawAll(cell.tokens))));
}

function drawLink({ href, tokens, raw }: Tokens.Link): Node | string {
  if (!/^https?:\/\//.test(href)) return raw;
  return Object.assign(make("a", "", ...drawAll(tokens)), { href, target: "_blank", rel: "noreferrer" });
}
