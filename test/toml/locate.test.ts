import fc from "fast-check";
import { expect, test } from "vitest";
import { keySpanOf, salvage, spanOf } from "../../server/toml/layout";
import { locate } from "../../server/toml/locate";

const slice = (text, { start, end }) => text.slice(start, end);
const entries = (text) => locate(text).entries.map(({ path, span }) => [path.join("/"), slice(text, span)]);

test("quoted, dotted and inline keys have their full path", () => {
  expect(entries(`deps."A\\u00e9" = 'x' # c\n[ sources ]\n\tB = { path = "b", rev = """r"""" }`)).toEqual([
    ["deps/Aé", `deps."A\\u00e9" = 'x'`],
    ["sources/B", 'B = { path = "b", rev = """r"""" }'],
    ["sources/B/path", 'path = "b"'],
    ["sources/B/rev", 'rev = """r""""'],
  ]);
});

test("arrays of tables are counted", () => {
  const text = "[[deps.X]]\na = 1\n[[deps.X]]\na = 2\n  [deps.X.weakdeps]\n  W = 3\n";
  expect(entries(text).map(([path]) => path)).toEqual(["deps/X/0/a", "deps/X/1/a", "deps/X/1/weakdeps/W"]);
  expect(slice(text, spanOf(locate(text), ["deps", "X", 1]))).toBe("[[deps.X]]");
  expect(keySpanOf(locate(text), ["deps", "X"])).toEqual({ start: 7, end: 8 });
});

test.each(["Pl", "Plots =", 'Plots = "1', 'Plots = ["a", ', 'Plots = {path = "a', "= 3", "Plots = = 1", "]"])(
  "the lines after the half-typed %s are still found",
  (line) => {
    const found = entries(`[deps]\r\n${line}\r\nB = "b"\r\n[compat]\r\nB = "1"\r\n`);
    expect(found.slice(-2)).toEqual([
      ["deps/B", 'B = "b"'],
      ["compat/B", 'B = "1"'],
    ]);
  },
);

test("strings are salvaged from a broken file", () => {
  expect(salvage(locate('name = "A"\nx = = 1\n[workspace]\nprojects = ["a", \n'))).toEqual({
    name: "A",
    workspace: { projects: ["a"] },
  });
});

test.each([
  ['a = {b = "c",}', "a trailing comma in an inline table"],
  ['a = {\n  b = "c"\n}', "a line break in an inline table"],
  ['a = "\\e"', "the escape `\\e`"],
  ["a = 07:32", "a time without seconds"],
  ['a = {b = [\n"c",\n]}', undefined],
  ["a = 1979-05-27T07:32:00-07:00", undefined],
])("TOML 1.1 in %j: %s", (text, what) => expect(locate(text).newerSyntax[0]?.what).toBe(what));

test("any text gives spans that lie within it", () => {
  const unit = fc.constantFrom(..."[]{}=.,#\"'\\\n a", '"""', "\r\n", "[[", "a = ");
  fc.assert(
    fc.property(fc.string({ unit, size: "medium" }), (text) => {
      const { entries, sections } = locate(text);
      for (const { start, end } of [...entries.map(({ span }) => span), ...sections.map(({ header }) => header)]) {
        expect(start <= end && end <= text.length).toBe(true);
      }
    }),
    { numRuns: 500 },
  );
});
