import fc from "fast-check";
import { expect, test } from "vitest";
import { editsBetween } from "../../server/base/diff";
import { applyEdits } from "../../server/base/text";

const texts = fc.string({ unit: fc.constantFrom("a", "bc", " ", "\n", "\r\n", "𝑥", "𝑦", '"') });

test("the edits give the new text, and split no line end or character", () => {
  fc.assert(
    fc.property(texts, texts, (before, after) => {
      const edits = editsBetween(before, after);
      expect(applyEdits(before, edits)).toBe(after);
      for (const at of edits.flatMap(({ span }) => [span.start, span.end])) {
        expect(before.slice(0, at)).not.toMatch(/(\r|[\ud800-\udbff])$/);
      }
    }),
  );
});

test("lines between two changes are left alone", () => {
  expect(editsBetween('a = "1"\nb\nc\n', 'a = "2"\nb\nc\nd\n')).toEqual([
    { span: { start: 5, end: 6 }, text: "2" },
    { span: { start: 12, end: 12 }, text: "d\n" },
  ]);
});
