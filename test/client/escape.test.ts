import { expect, test } from "vitest";
import { markdownCode, markdownSentence, markdownText, plainText } from "../../client/escape";

test.each([
  ["docs (old)", "docs (old)"],
  ["$(alert) docs", "$\u200b(alert) docs"],
  ["[click](command:workbench.action.quit)", "[click]\u200b(command:workbench.action.quit)"],
  ["two\r\nlines", "two lines"],
])("the label %j draws no icon and no link", (text, expected) => {
  expect(plainText(text)).toBe(expected);
});

test.each([
  ["Orrery α", "Orrery α"],
  ["![a](https://b.c)", String.raw`\!\[a\]\(https\:\/\/b\.c\)`],
  ["<b>_a_</b>\n# b", String.raw`\<b\>\_a\_\<\/b\> \# b`],
])("the Markdown for %j has no markup", (text, expected) => {
  expect(markdownText(text)).toBe(expected);
});

test.each([
  ["a_b/*.jl", "` a_b/*.jl `"],
  ["a`` [b](c) `", "``` a`` [b](c) ` ```"],
  ["a\n\n[b](c)", "` a [b](c) `"],
])("%j cannot leave its code span", (text, expected) => {
  expect(markdownCode(text)).toBe(expected);
});

test.each([
  ["It is in `a_b`.", "It is in ` a_b `\\."],
  ["In `a`[b](c)`", "In ` a `\\[b\\]\\(c\\)\\`"],
  ["`a``[b](c)`", "\\`a\\`\\`\\[b\\]\\(c\\)\\`"],
])("the sentence %j keeps only its code spans", (text, expected) => {
  expect(markdownSentence(text)).toBe(expected);
});
