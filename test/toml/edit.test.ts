import { describe, expect, test } from "vitest";
import { addItem, remove, removeItem, renameKey, setString } from "../../server/toml/edit";

const addB = setString(["deps", "B"], "b");

describe.each(["\n", "\r\n"])("with line end %j", (eol) => {
  test.each([
    [
      "between neighbours, above a comment",
      addB,
      '[deps]\nA = "a" # one\n# two\nC = "c"\n',
      '[deps]\nA = "a" # one\nB = "b"\n# two\nC = "c"\n',
    ],
    ["first, indented", addB, '[deps] # all\n\tC = "c"\n', '[deps] # all\n\tB = "b"\n\tC = "c"\n'],
    ["last, without a final line end", addB, '[deps]\nA = "a"', '[deps]\nA = "a"\nB = "b"'],
    ["into an empty section", addB, "[deps]\n\n[x]\n", '[deps]\nB = "b"\n\n[x]\n'],
    ["as a dotted key", addB, 'deps.A = "a"\n[x]\n', 'deps.A = "a"\ndeps.B = "b"\n[x]\n'],
    ["into an inline table", addB, 'deps = { C = "c" }\n', 'deps = { B = "b", C = "c" }\n'],
    ["into an empty inline table", addB, "deps = {}\n", 'deps = {B = "b"}\n'],
    ["a section, in order", addB, 'name = "N"\n\n[x]\ny = 1\n', 'name = "N"\n\n[deps]\nB = "b"\n\n[x]\ny = 1\n'],
    ["a section, first", addB, "# top\n[x]\n", '# top\n[deps]\nB = "b"\n\n[x]\n'],
    ["a section after comments alone", addB, "# top\n", '# top\n\n[deps]\nB = "b"\n'],
    ["beside a sub-table", addB, '[deps.A]\nx = "a"\n', '[deps.A]\nx = "a"\n\n[deps]\nB = "b"\n'],
    ["a value keeps its quotes", addB, "[deps]\n'B'  =  'old' # c\n", "[deps]\n'B'  =  'b' # c\n"],
    ["a top-level key", setString(["v"], "1"), "[x]\n", 'v = "1"\n\n[x]\n'],
    ["removing an entry", remove(["deps", "A"]), '[deps]\nA = "a" # c\nB = "b"\n', '[deps]\nB = "b"\n'],
    ["removing the last line", remove(["deps", "B"]), '[deps]\nA = "a"\nB = "b"', '[deps]\nA = "a"'],
    [
      "removing a section's last entry",
      remove(["d", "A"]),
      'n = 1\n\n[d]\nA = "a"\n\n[x]\ny = 1\n',
      "n = 1\n\n[x]\ny = 1\n",
    ],
    ["removing the first section", remove(["d"]), '[d]\nA = "a"\n\n[x]\ny = 1\n', "[x]\ny = 1\n"],
    ["removing a sub-table", remove(["s", "A"]), 'n = 1\n\n[s.A]\npath = "a"\n', "n = 1\n"],
    ["removing from an inline table", remove(["s", "b"]), "s = {a = 1, b = 2}\n", "s = {a = 1}\n"],
    ["an item into a sorted array", addItem(["t"], "B"), 't = ["A", "C"]\n', 't = ["A", "B", "C"]\n'],
    ["an item after an unsorted array", addItem(["t"], "B"), 't = ["C", "A"]\n', 't = ["C", "A", "B"]\n'],
    ["an item on its own line", addItem(["t"], "B"), 't = [\n  "A", # a\n]\n', 't = [\n  "A", # a\n  "B",\n]\n'],
    ["an item after one without a comma", addItem(["t"], "B"), 't = [\n  "A"\n]\n', 't = [\n  "A",\n  "B"\n]\n'],
    ["an item beside one string", addItem(["t"], "B"), "t = 'A'\n", "t = ['A', \"B\"]\n"],
    ["removing the first item", removeItem(["t"], "A"), 't = ["A", "B"]\n', 't = ["B"]\n'],
    ["removing an item's line", removeItem(["t"], "A"), 't = [\n  "A",\n  "B",\n]\n', 't = [\n  "B",\n]\n'],
    ["renaming a section", renameKey(["compact"], "compat"), "[compact]\ncompact = 1\n", "[compat]\ncompact = 1\n"],
  ])("%s", (_, change, before, after) => {
    expect(change(before.replaceAll("\n", eol))).toBe(after.replaceAll("\n", eol));
  });
});
