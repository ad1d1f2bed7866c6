/** Rich text as data, so that what comes from a file can only ever be text in it. */
import type { Span } from "../base/text";

export type Target = { readonly file: string } | { readonly url: string };

export type Inline =
  string | { readonly code: string } | { readonly strong: string } | { readonly link: string; readonly to: Target };

export type Block = { readonly paragraph: readonly Inline[] } | { readonly list: readonly (readonly Inline[])[] };

export interface Hover {
  readonly span: Span;
  readonly content: readonly Block[];
}

export const paragraph = (...inlines: readonly Inline[]): Block => ({ paragraph: inlines });

/** Our own sentences, which have code in backticks. */
export const prose = (text: string): Inline[] =>
  text.split("`").map((part, index) => (index % 2 === 1 ? { code: part } : part));

/** The web page of a repository's URL. Only `https` is ever linked. */
export function webTarget(url: string): Target | undefined {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  return parsed?.protocol === "https:" && !parsed.username && !parsed.password
    ? { url: parsed.href.replace(/\.git$/, "") }
    : undefined;
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, " ");

/** The last two keep a bare address from becoming a link. */
const escape = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>&|~$#@]|:(?=\/\/)|(?<=www)\./g, "\\$&");

function codeSpan(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, padding] = ["`".repeat(longest + 1), longest > 0 || text === "" ? " " : ""];
  return fence + padding + oneLine(text) + padding + fence;
}

function render(blocks: readonly Block[], write: (inline: Inline) => string): string {
  const line = (inlines: readonly Inline[]): string => inlines.map(write).join("");
  return blocks
    .map((block) => ("list" in block ? block.list.map((item) => `- ${line(item)}`).join("\n") : line(block.paragraph)))
    .filter((text) => text !== "")
    .join("\n\n");
}

export const markdown = (blocks: readonly Block[], uriOf: (file: string) => string): string =>
  render(blocks, (inline) => {
    if (typeof inline === "string") return escape(inline);
    if ("code" in inline) return codeSpan(inline.code);
    if ("strong" in inline) return `**${escape(inline.strong)}**`;
    const address = "url" in inline.to ? inline.to.url : uriOf(inline.to.file);
    return `[${escape(inline.link)}](${address.replace(/[()\\<> ]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)})`;
  });

export const plainText = (blocks: readonly Block[]): string =>
  render(blocks, (inline) =>
    oneLine(
      typeof inline === "string"
        ? inline
        : "code" in inline
          ? inline.code
          : "strong" in inline
            ? inline.strong
            : inline.link,
    ),
  );
