/** Subsets of an ascending list of versions, one bit each, which the resolver intersects by the million. */
import { compareVersions, type Version } from "./version";
import { type Point, precedes, type VersionSet } from "./version-set";

/** Bit `i` stands for the list's version `i`. */
export type Mask = bigint;

export const bit = (index: number): Mask => 1n << BigInt(index);

/** The first `count` bits. */
export const lowBits = (count: number): Mask => bit(count) - 1n;

/** The index of the newest version in a mask that has one. */
export function highestBit(mask: Mask): number {
  const hex = mask.toString(16);
  return hex.length * 4 + 27 - Math.clz32(parseInt(hex.charAt(0), 16));
}

function countBefore(versions: readonly Version[], point: Point): number {
  let [low, high] = [0, versions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const version = versions[middle];
    if (version && precedes(version, point)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const maskOf = (versions: readonly Version[], set: VersionSet): Mask =>
  set.reduce(
    (mask, { from, below }) => mask | (bit(countBefore(versions, below)) - bit(countBefore(versions, from))),
    0n,
  );

/** Builds count. Empty if the list lacks the version. */
export function maskOfVersion(versions: readonly Version[], version: Version): Mask {
  const index = versions.findLastIndex((other) => compareVersions(other, version) === 0);
  return index < 0 ? 0n : bit(index);
}

export const versionsIn = (versions: readonly Version[], mask: Mask): Version[] =>
  versions.filter((_, index) => mask & bit(index));

export const newestIn = (versions: readonly Version[], mask: Mask): Version | undefined =>
  mask ? versions[highestBit(mask)] : undefined;
