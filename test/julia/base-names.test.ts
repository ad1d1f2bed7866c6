import { expect, test } from "vitest";
import { baseNature, baseType, builtinExports, isStandardName, usualName } from "../../server/julia/base-names";

const MINORS = [6, 7, 8, 9, 10, 11, 12, 13];

test.each([
  ["sin", 6],
  ["Returns", 7],
  ["stack", 9],
  ["@main", 11],
  ["Memory", 11],
  ["Lockable", 12],
  ["ispositive", 13],
])("%s is exported from 1.%i", (name, since) => {
  expect(MINORS.filter((minor) => isStandardName(name, minor))).toEqual(MINORS.filter((minor) => minor >= since));
});

test("public names are not exported", () => {
  for (const name of ["OneTo", "tail", "Fix1", "ScopedValues"]) expect(isStandardName(name, 12)).toBe(false);
});

test("a name can be withdrawn", () => {
  expect([7, 8].map((minor) => builtinExports("Core", minor)?.has("ifelse"))).toEqual([true, false]);
});

test("a release outside the data gets the nearest", () => {
  expect(builtinExports("Base", 0)).toEqual(builtinExports("Base", 6));
  expect(builtinExports("Base", 20)).toEqual(builtinExports("Base", 13));
});

test("submodules export their own name and more", () => {
  expect([...builtinExports("Base.Threads", 12)!]).toEqual(expect.arrayContaining(["Threads", "@spawn", "nthreads"]));
  expect(builtinExports("Base.Iterators", 12)!.has("filter")).toBe(false);
  expect(builtinExports("Base.Nowhere", 12)).toBeUndefined();
});

test("natures", () => {
  const names = ["IO", "Tuple", "Vector", "Sys", "ENV", "RoundUp", "pi", "PipeBuffer", "push!", "+"];
  expect(names.map((name) => baseNature(name, true)).join(" ")).toBe(
    "type type type module value value value function function function",
  );
  expect(baseNature("Mystery", false)).toBeUndefined();
});

test("aliases and parameters", () => {
  expect(["Int", "Cint", "∈", "Clong"].map(usualName)).toEqual(["Int64", "Int32", "in", "Clong"]);
  expect(baseType("Vector")).toEqual({ header: "Vector{T}", value: "Array{T,1}" });
  expect(baseType("Complex")?.header).toBe("Complex{T<:Real}");
  expect(baseType("StepRangeLen")).toEqual({});
});
