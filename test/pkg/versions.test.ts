import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boundFor, formatCompat, parseCompat, suggestCompat, widenCompat } from "../../server/pkg/compat";
import { isShipped, stdlibsOf } from "../../server/pkg/stdlibs";
import { bumpVersion, compareVersions, formatVersion, parseVersion, release } from "../../server/pkg/version";
import {
  between,
  contains,
  describeSet,
  intersect,
  isEmpty,
  isSubset,
  union,
  unionOf,
} from "../../server/pkg/version-set";

const v = parseVersion;

describe("versions", () => {
  test.each([
    ["1.12", "1.12.0"],
    ["v1", "1.0.0"],
    ["1.0rc1", "1.0.0-rc1"],
    ["1.2.3-DEV.04+7", "1.2.3-DEV.4+7"],
    ["1-", "1.0.0-"],
    ["1+", "1.0.0+"],
  ])("%s is %s", (text, printed) => expect(formatVersion(v(text))).toBe(printed));

  test.each(["", "1.", "1.2.3.4", " 1", "1.x", "1-+2", "1.0.0-a..b", "4294967296"])("%j is no version", (text) =>
    expect(v(text)).toBeUndefined(),
  );

  test("order, with builds", () => {
    const ascending = "0.9.0 1.0.0- 1.0.0-2 1.0.0-10 1.0.0-a 1.0.0-a.1 1.0.0 1.0.0+2 1.0.0+10 1.0.0+ 1.0.1".split(" ");
    expect(ascending.toReversed().map(v).sort(compareVersions).map(formatVersion)).toEqual(ascending);
  });

  test.each([
    ["1.2.3+4", "patch", "1.2.4"],
    ["1.2.3", "minor", "1.3.0"],
    ["1.2.3", "major", "2.0.0"],
    ["1.3.0-DEV", "minor", "1.3.0"],
    ["1.3.0-DEV", "major", "2.0.0"],
  ])("%s bumped by %s", (from, level, to) => expect(formatVersion(bumpVersion(v(from), level))).toBe(to));
});

describe("compat", () => {
  test.each(
    Object.entries({
      "1.38": "1.38 to 1.x",
      "^2": "2.x",
      "v0.2.3": "0.2.3 to 0.2.x",
      "0.0.3": "only 0.0.3",
      "0.0": "0.0.x",
      "0": "0.x",
      "~1.2.3": "1.2.3 to 1.2.x",
      "~1": "1.x",
      "~0.0.3": "0.0.3 to 0.0.x",
      "=1.2": "only 1.2.0",
      "≥ 1.2": "1.2 or later",
      "< 1.2": "up to 1.1.x",
      "<0.0.1, 1": "0.0.0 or 1.x",
      "1.2 - 4.5": "1.2 to 4.5.x",
      "1 - 1.2.3": "1.0.0 to 1.2.3",
      "0.3, 0.4,1": "0.3 to 0.4.x or 1.x",
      ">= 1, < 2": "any version",
      "2 - 1": "no version",
    }),
  )("%s allows %s", (spec, words) => expect(describeSet(parseCompat(spec))).toBe(words));

  test.each([
    ["0.1-0.2", "0.1 - 0.2"],
    ["0.7 1.0", "0.7, 1.0"],
    ["> 1", ">= 1"],
    ["<= 1.2", "< 1.3"],
    ["*", ">= 0"],
    ["1.x", "1"],
    ["1.2.*", "~1.2"],
    ["0.0.0", "< 0.0.1"],
    [">=1.2 <2", "1.2"],
    ["^1 || ^2", "^1, ^2"],
    ["1,", "1"],
    ["==1.2.3", "=1.2.3"],
    ["1.2.3+0", "1.2.3"],
    ["1.0.0-DEV", "1.0.0"],
    ["^ 1", "^1"],
    ["1.6+", ">= 1.6"],
    ["", undefined],
    ["latest", undefined],
    ["<0", undefined],
    ["1.2.3.4", undefined],
    ["4294967296", undefined],
  ])("%j is rejected, and likely means %j", (spec, meant) => {
    expect(parseCompat(spec)).toBeUndefined();
    expect(suggestCompat(spec)).toBe(meant);
  });

  test.each([
    ["1", "2.3.1", "1, 2"],
    ["0.3,0.5", "0.4.2", "0.3,0.4,0.5"],
    ["~1.2", "1.4.1", "~1.2, 1.4.1"],
    ["2", "1.5.0", "1, 2"],
    ["1", "1.5.0", "1"],
  ])("%s widened for %s", (spec, version, widened) => expect(widenCompat(spec, v(version))).toBe(widened));
});

describe("version sets", () => {
  const part = fc.nat(2);
  const bound = fc.array(part, { maxLength: 3 });
  const set = fc
    .array(fc.tuple(bound, bound), { maxLength: 3 })
    .map((ends) => unionOf(ends.map(([a, b]) => between(a, b))));
  const version = fc.tuple(part, part, part).map((parts) => release(...parts));
  const GRID = Array.from({ length: 64 }, (_, n) => release(n >> 4, (n >> 2) & 3, n & 3));
  const members = (versions) => GRID.filter((each) => contains(versions, each));

  test("operations agree with membership", () =>
    fc.assert(
      fc.property(set, set, (a, b) => {
        expect(members(intersect(a, b))).toEqual(members(a).filter((each) => contains(b, each)));
        expect(members(union(a, b))).toEqual(GRID.filter((each) => contains(a, each) || contains(b, each)));
        expect(isSubset(a, b)).toBe(members(a).every((each) => contains(b, each)));
        expect(isEmpty(a)).toBe(members(a).length === 0);
        expect(intersect(a, union(a, b))).toEqual(a);
      }),
    ));

  test("a set prints as a specifier for itself", () =>
    fc.assert(
      fc.property(set, (a) => void expect(parseCompat(formatCompat(a))).toEqual(a)),
      { numRuns: 500 },
    ));

  test("a new or widened bound has its version and loses none", () =>
    fc.assert(
      fc.property(set, version, (a, added) => {
        const widened = parseCompat(widenCompat(formatCompat(a), added));
        expect([contains(widened, added), isSubset(a, widened)]).toEqual([true, true]);
        expect(contains(parseCompat(boundFor(added)), added)).toBe(true);
      }),
    ));

  test("a suggestion is always valid", () =>
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(..."012.,-<>=~^x* ") }), (spec) => {
        expect(parseCompat(suggestCompat(spec) ?? "1")).toBeDefined();
      }),
      { numRuns: 1000 },
    ));
});

test("standard libraries follow the Julia version", () => {
  const versionOf = (name, julia) => formatVersion(stdlibsOf(v(julia)).get(name).version);
  expect(versionOf("LinearAlgebra", "1.10.4")).toBe("1.10.4");
  expect(versionOf("Dates", "1.12.0-rc1")).toBe("1.11.0");
  expect(versionOf("LinearAlgebra", "1.12.0-rc1")).toBe("1.12.0");
  expect(stdlibsOf(v("1.11")).has("Statistics")).toBe(false);
  expect(isShipped("Statistics", v("1.11"))).toBe(true);
  expect(isShipped("StyledStrings", v("1.10"))).toBe(false);
});
