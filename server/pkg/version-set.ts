/** Sets of versions, as Pkg's `VersionSpec`. Membership ignores prerelease and build. */
import { listOf } from "../base/prose";
import type { Version } from "./version";

export type Point = readonly [major: number, minor: number, patch: number];

export interface VersionRange {
  readonly from: Point;
  /** The first version past the range. Its major is `Infinity` where there is none. */
  readonly below: Point;
}

/** Ascending ranges that neither touch nor are empty, so equal sets are deeply equal. */
export type VersionSet = readonly VersionRange[];

/** A version with 0 to 3 parts, as the end of a range: `[1, 2]` takes in all of 1.2.x, and `[]` everything. */
export type Bound = readonly number[];

export const ANY_VERSION: VersionSet = [{ from: [0, 0, 0], below: [Infinity, 0, 0] }];
export const NO_VERSION: VersionSet = [];

const compare = (a: Point, b: Point): number => (a[0] === b[0] ? a[1] - b[1] || a[2] - b[2] : a[0] - b[0]);

function pointAfter([major, minor, patch]: Bound): Point {
  if (major === undefined) return [Infinity, 0, 0];
  if (minor === undefined) return [major + 1, 0, 0];
  return patch === undefined ? [major, minor + 1, 0] : [major, minor, patch + 1];
}

/** The inclusive end of a range. */
export function upperBound({ below: [major, minor, patch] }: VersionRange): Bound {
  if (major === Infinity) return [];
  if (patch > 0) return [major, minor, patch - 1];
  return minor > 0 ? [major, minor - 1] : [major - 1];
}

/** The start of a range, without trailing zeros. */
export const lowerBound = ({ from }: VersionRange): Bound => from.slice(0, from[2] > 0 ? 3 : from[1] > 0 ? 2 : 1);

/** From `lower` to `upper`, both included. */
export function between([major = 0, minor = 0, patch = 0]: Bound, upper: Bound): VersionSet {
  const range: VersionRange = { from: [major, minor, patch], below: pointAfter(upper) };
  return compare(range.from, range.below) < 0 ? [range] : NO_VERSION;
}

export const exactly = ({ major, minor, patch }: Version): VersionSet =>
  between([major, minor, patch], [major, minor, patch]);

/** The version and the later patch releases of its minor release. */
export const patchesFrom = ({ major, minor, patch }: Version): VersionSet =>
  between([major, minor, patch], [major, minor]);

export function unionOf(sets: readonly VersionSet[]): VersionSet {
  const merged: VersionRange[] = [];
  for (const range of sets.flat().sort((a, b) => compare(a.from, b.from))) {
    const last = merged.at(-1);
    if (!last || compare(last.below, range.from) < 0) merged.push(range);
    else if (compare(last.below, range.below) < 0) merged[merged.length - 1] = { from: last.from, below: range.below };
  }
  return merged;
}

export const union = (a: VersionSet, b: VersionSet): VersionSet => unionOf([a, b]);

export function intersect(a: VersionSet, b: VersionSet): VersionSet {
  const common: VersionRange[] = [];
  for (let i = 0, j = 0, left = a[0], right = b[0]; left && right; left = a[i], right = b[j]) {
    const leftEndsFirst = compare(left.below, right.below) < 0;
    const from = compare(left.from, right.from) > 0 ? left.from : right.from;
    const below = leftEndsFirst ? left.below : right.below;
    if (compare(from, below) < 0) common.push({ from, below });
    if (leftEndsFirst) i++;
    else j++;
  }
  return common;
}

export const precedes = (version: Version, point: Point): boolean =>
  (version.major - point[0] || version.minor - point[1] || version.patch - point[2]) < 0;

export const contains = (set: VersionSet, version: Version): boolean =>
  set.some(({ from, below }) => !precedes(version, from) && precedes(version, below));

/** Whether `version` is newer than everything in `set`. */
export const isAbove = (version: Version, set: VersionSet): boolean =>
  set.every(({ below }) => !precedes(version, below));

/** Whether `version` is older than everything in `set`. */
export const isBelow = (version: Version, set: VersionSet): boolean => set.every(({ from }) => precedes(version, from));

export const isEmpty = (set: VersionSet): boolean => set.length === 0;

export const isEverything = (set: VersionSet): boolean => isSubset(ANY_VERSION, set);

/** The set with its gaps closed. */
export const hull = (set: VersionSet): VersionSet =>
  set.slice(0, 1).map(({ from, below }) => ({ from, below: set.at(-1)?.below ?? below }));

export const overlaps = (a: VersionSet, b: VersionSet): boolean => !isEmpty(intersect(a, b));

/** Whether `b` has every version of `a`. */
export const isSubset = (a: VersionSet, b: VersionSet): boolean =>
  a.every((inner) => b.some((outer) => compare(outer.from, inner.from) <= 0 && compare(inner.below, outer.below) <= 0));

function describeRange(range: VersionRange): string {
  const [lower, upper] = [lowerBound(range), upperBound(range)];
  const startsAtZero = compare(range.from, [0, 0, 0]) === 0;
  if (upper.length === 0) return startsAtZero ? "any version" : `${lower.join(".")} or later`;
  const end = upper.length < 3 ? `${upper.join(".")}.x` : upper.join(".");
  if (range.from.every((part, index) => part === (upper[index] ?? 0))) return end;
  if (startsAtZero) return `up to ${end}`;
  return `${(upper.length === 3 ? range.from : lower).join(".")} to ${end}`;
}

/** Like `describeSet`, but a single version is bare, to follow a name or "only". */
export const describeVersions = (set: VersionSet): string =>
  isEmpty(set) ? "no version" : listOf(set.map(describeRange), "or");

/** In plain words: "1.38 to 1.x", "0.7.x or 2.x", "1.2 or later", "only 0.0.3", "any version", "no version". */
export const describeSet = (set: VersionSet): string => describeVersions(set).replace(/^\d+\.\d+\.\d+$/, "only $&");

/** There is no Julia 2, so "1.10 to 1.x" is "1.10 or later". Julia 0.x is named only where nothing else is allowed. */
export function describeJulias(set: VersionSet): string {
  const modern = intersect(set, between([1], []));
  return describeVersions(isEmpty(modern) ? set : modern)
    .replace(/ to 1\.x$/, " or later")
    .replace(/^1 to/, "1.0 to");
}
