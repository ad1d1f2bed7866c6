/** The conditions under which code runs, kept as formulas so that one tree serves every version of Julia. */
import { compareVersions, type Version } from "../../pkg/version";

type Key = string | symbol;

export type Condition =
  | boolean
  /** `VERSION >= since`, or `>` if strict. */
  | { readonly kind: "version"; readonly since: Version; readonly isStrict: boolean }
  | { readonly kind: "system"; readonly systems: readonly System[] }
  /** Anything else. Equal keys have equal truth. */
  | { readonly kind: "unknown"; readonly key: Key }
  | { readonly kind: "not"; readonly of: Condition }
  | { readonly kind: "and"; readonly left: Condition; readonly right: Condition; readonly size: number };

/** Conditions that all hold. */
export type Guard = readonly Condition[];

const SYSTEMS = ["linux", "apple", "windows", "freebsd"] as const;
export type System = (typeof SYSTEMS)[number];

/** Past this many unknown conditions, nothing is concluded. */
const MAX_UNKNOWNS = 8;

export function not(of: Condition): Condition {
  if (typeof of === "boolean") return !of;
  return of.kind === "not" ? of.of : { kind: "not", of };
}

/** Formulas share their parts, so each line of code can double one. A larger one counts as unknown. */
const MAX_SIZE = 64;

const sizeOf = (condition: Condition): number =>
  typeof condition === "boolean"
    ? 1
    : condition.kind === "not"
      ? sizeOf(condition.of)
      : condition.kind === "and"
        ? condition.size
        : 1;

export function and(left: Condition, right: Condition): Condition {
  if (typeof left === "boolean") return left && right;
  if (typeof right === "boolean") return right && left;
  const size = sizeOf(left) + sizeOf(right);
  return size > MAX_SIZE ? { kind: "unknown", key: Symbol() } : { kind: "and", left, right, size };
}

export const or = (left: Condition, right: Condition): Condition => not(and(not(left), not(right)));

/** What is taken as given. `ask` answers for the rest, by key. */
interface World {
  readonly version: Version;
  readonly system: System;
  readonly ask: (key: Key) => boolean;
}

function isTrue(condition: Condition, world: World): boolean {
  if (typeof condition === "boolean") return condition;
  switch (condition.kind) {
    case "version":
      return compareVersions(world.version, condition.since) >= (condition.isStrict ? 1 : 0);
    case "system":
      return condition.systems.includes(world.system);
    case "unknown":
      return world.ask(condition.key);
    case "not":
      return !isTrue(condition.of, world);
    case "and":
      return isTrue(condition.left, world) && isTrue(condition.right, world);
  }
}

function unknownKeys(condition: Condition): Key[] {
  if (typeof condition === "boolean") return [];
  if (condition.kind === "and") return [...unknownKeys(condition.left), ...unknownKeys(condition.right)];
  if (condition.kind === "not") return unknownKeys(condition.of);
  return condition.kind === "unknown" ? [condition.key] : [];
}

/** For each system, a world for every truth of the unknown conditions. */
function worldsFor(guard: Guard, version: Version): World[][] | undefined {
  const keys = [...new Set(guard.flatMap(unknownKeys))];
  if (keys.length > MAX_UNKNOWNS) return undefined;
  return SYSTEMS.map((system) =>
    Array.from({ length: 1 << keys.length }, (_, bits) => ({
      version,
      system,
      ask: (key: Key) => ((bits >> keys.indexOf(key)) & 1) === 1,
    })),
  );
}

const passes = (guard: Guard, world: World): boolean => guard.every((condition) => isTrue(condition, world));

/** Whether guarded code runs on that Julia: always, never, or `undefined` if that depends on something else. */
export function holds(guard: Guard, version: Version): boolean | undefined {
  if (guard.length === 0) return true;
  const outcomes = new Set(worldsFor(guard, version)?.flatMap((worlds) => worlds.map((world) => passes(guard, world))));
  return outcomes.size === 1 ? outcomes.has(true) : undefined;
}

/**
 * Whether, on some operating system, code under `a` runs exactly when code under `b` does, and can run. Code under an
 * unknown condition does not count as running with code outside it: the condition may be there to prevent that.
 */
export function runTogether(a: Guard, b: Guard, version: Version): boolean {
  if (a.length === 0 && b.length === 0) return true;
  return (worldsFor([...a, ...b], version) ?? []).some(
    (worlds) =>
      worlds.some((world) => passes(a, world)) && worlds.every((world) => passes(a, world) === passes(b, world)),
  );
}
