import { expect, test } from "vitest";
import { ancestors, isWithin, normalize, relative, resolve } from "../../server/base/paths";

test.each([
  ["/a/./b/../c/", "/a/c"],
  ["/..", "/"],
  ["/a\\b", "/a\\b"],
  ["C:\\Users\\Zoë\\..\\repo\\", "c:/Users/repo"],
  ["C:\\..", "c:/"],
  ["\\\\host\\share\\a\\..\\..", "//host/share"],
])("%s normalises to %s", (path, expected) => expect(normalize(path)).toBe(expected));

test("backslashes separate under a Windows folder only", () => {
  expect(resolve("c:/repo/docs", "..\\lib\\Core")).toBe("c:/repo/lib/Core");
  expect(resolve("/repo/docs", "..\\lib")).toBe("/repo/docs/..\\lib");
  expect(resolve("c:/repo", "D:\\other")).toBe("d:/other");
});

test("ancestors end at each kind of root", () => {
  expect(ancestors("/a/b")).toEqual(["/a/b", "/a", "/"]);
  expect(ancestors("c:/a")).toEqual(["c:/a", "c:/"]);
  expect(ancestors("//host/share/a")).toEqual(["//host/share/a", "//host/share"]);
});

test("containment goes by whole names", () => {
  expect([isWithin("/a", "/a"), isWithin("/a", "/a/b"), isWithin("/", "/a"), isWithin("/a", "/ab")]).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test("a relative path does not cross drives", () => {
  expect([
    relative("/a/b", "/a/c/d"),
    relative("/a", "/a"),
    relative("c:/a", "c:/b"),
    relative("c:/a", "d:/a"),
  ]).toEqual(["../c/d", ".", "../b", "d:/a"]);
});
