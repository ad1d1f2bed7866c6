/** The functions of Base that the evaluator can apply. */
import { basename, dirname, isAbsolute, normalize } from "../../base/paths";
import { isConcreteNumber, isStandardName, usualName } from "../../julia/base-names";
import { dottedName } from "../../julia/syntax";
import { KNOWN_JULIAS } from "../../pkg/stdlibs";
import { compareVersions, release, type Version } from "../../pkg/version";
import { and, type Condition, not, or, type System } from "./guards";
import {
  conditionValue,
  itemsOf,
  listValue,
  makeNode,
  MAX_UNROLLED,
  type Maybe,
  printed,
  stringOf,
  stringValue,
  symbolOf,
  symbolValue,
} from "./values";

type Implementation = (args: readonly Maybe[]) => Maybe;

const MAX_STRING = 4096;

/** All of `items` mapped, or nothing if one has no image. */
function mapAll<T, U>(items: readonly T[], convert: (item: T) => U | undefined): U[] | undefined {
  const results = items.map(convert);
  return results.includes(undefined) ? undefined : (results as U[]);
}

const nameOf = (value: Maybe): string | undefined =>
  value?.kind === "reference" ? dottedName(value.node)?.map(usualName).join(".") : undefined;

/** Whether two values are equal, or `undefined` if that cannot be told: two names may mean one type. */
export function isSame(a: Maybe, b: Maybe): boolean | undefined {
  if (!a || !b) return undefined;
  if (a.kind === "reference" || b.kind === "reference") {
    const characters = [a, b].map((value) =>
      value.kind === "reference" && value.node.kind === "literal" ? printed(value) : undefined,
    );
    if (!characters.includes(undefined)) return characters[0] === characters[1];
    const [left, right] = [nameOf(a), nameOf(b)];
    if (left === undefined || right === undefined) return undefined;
    return left === right || (isConcreteNumber(left) && isConcreteNumber(right) ? false : undefined);
  }
  const [left, right] = [printed(a), printed(b)];
  return left === undefined || right === undefined ? undefined : a.kind === b.kind && left === right;
}

const FLIPPED: Readonly<Record<string, string>> = { "<": ">", ">": "<", "<=": ">=", ">=": "<=", "==": "==" };
const SPELLINGS: Readonly<Record<string, string>> = { "≤": "<=", "≥": ">=", "===": "==", "≡": "==", "∈": "in" };
const NEGATIONS: Readonly<Record<string, string>> = { "!=": "==", "!==": "==", "≠": "==", "≢": "==", "∉": "in" };

const isJuliaVersion = (value: Maybe): boolean => /^(?:Base\.)?VERSION$/.test(nameOf(value) ?? "");
const since = (version: Version, isStrict = false): Condition => ({ kind: "version", since: version, isStrict });

/** Builds `left operator right` from `left >= right` and `left > right`. */
function ordered(operator: string, atLeast: Condition, above: Condition): Condition | undefined {
  if (operator === "==") return and(atLeast, not(above));
  return { ">=": atLeast, ">": above, "<": not(atLeast), "<=": not(above) }[operator];
}

export function compare(spelling: string, a: Maybe, b: Maybe): Condition | undefined {
  const negated = NEGATIONS[spelling];
  if (negated) {
    const opposite = compare(negated, a, b);
    return opposite === undefined ? undefined : not(opposite);
  }
  const operator = SPELLINGS[spelling] ?? spelling;
  if (operator === "in") {
    const matches = itemsOf(b)?.map((item) => isSame(a, item));
    return matches?.includes(true) || (matches?.includes(undefined) === false ? false : undefined);
  }
  if (isJuliaVersion(b) && a?.kind === "version") return compare(FLIPPED[operator] ?? "", b, a);
  if (isJuliaVersion(a) && b?.kind === "version") return ordered(operator, since(b.version), since(b.version, true));
  let order: number | undefined;
  if (a?.kind === "integer" && b?.kind === "integer") order = a.value - b.value;
  if (a?.kind === "version" && b?.kind === "version") order = compareVersions(a.version, b.version);
  if (order !== undefined) return ordered(operator, order >= 0, order > 0);
  return operator === "==" ? isSame(a, b) : undefined;
}

const comparing =
  (operator: string): Implementation =>
  ([a, b, extra]) => {
    const condition = extra ? undefined : compare(operator, a, b);
    return condition === undefined ? undefined : conditionValue(condition);
  };

const onStrings =
  (apply: (...parts: string[]) => string | undefined): Implementation =>
  (args) => {
    const parts = args.length > 0 ? mapAll(args, stringOf) : undefined;
    return stringValue(parts && apply(...parts));
  };

function concatenated(args: readonly Maybe[]): string | undefined {
  const text = mapAll(args, printed)?.join("");
  return text !== undefined && text.length <= MAX_STRING ? text : undefined;
}

/** Julia's path functions work on the text, so `dirname("a/..")` is `a` and `dirname("a/")` is too. */
function joinPath(...parts: string[]): string | undefined {
  const path = parts.reduce((path, part) => (isAbsolute(part) || !path ? part : `${path.replace(/\/$/, "")}/${part}`));
  return path.length <= MAX_STRING ? path : undefined;
}

function absolutePath(...parts: string[]): string | undefined {
  const path = joinPath(...parts);
  if (path === undefined || !isAbsolute(path)) return undefined;
  return normalize(path) + (/\/\.{0,2}$/.test(path) ? "/" : "");
}

const onIntegers =
  (apply: (a: number, b: number) => number): Implementation =>
  (args) => {
    const numbers = mapAll(args, (value) => (value?.kind === "integer" ? value.value : undefined));
    const value = numbers && numbers.length > 1 ? numbers.reduce(apply) : NaN;
    return Number.isSafeInteger(value) ? { kind: "integer", value } : undefined;
  };

const range: Implementation = (args) => {
  const numbers = mapAll(args, (value) => (value?.kind === "integer" ? value.value : undefined));
  const [from, step, to] = numbers?.length === 2 ? [numbers[0], 1, numbers[1]] : (numbers ?? []);
  if (from === undefined || !step || to === undefined) return undefined;
  return { kind: "range", from, step, length: Math.max(0, Math.floor((to - from) / step) + 1) };
};

const zip: Implementation = (args) => {
  const lists = args.length > 0 ? mapAll(args, itemsOf) : undefined;
  if (!lists) return undefined;
  const length = Math.min(...lists.map((list) => list.length));
  return listValue(Array.from({ length }, (_, index) => listValue(lists.map((list) => list[index]))));
};

const product: Implementation = (args) => {
  const lists = mapAll(args, itemsOf);
  if (!lists || lists.reduce((size, list) => size * list.length, 1) > MAX_UNROLLED) return undefined;
  const rows = lists.reduce<Maybe[][]>((rows, list) => list.flatMap((item) => rows.map((row) => [...row, item])), [[]]);
  return listValue(rows.map(listValue));
};

/** A reference may name a collection or a single item, so it leaves the result unknown. */
const concatenate: Implementation = (args) =>
  listValue(
    mapAll(args, (value) => itemsOf(value) ?? (value && value.kind !== "reference" ? [value] : undefined))?.flat(),
  );

/** The items without repeats, by a text for each. Absent if two of them may be the same without our knowing. */
function distinct(items: readonly Maybe[] | undefined, keyOf = (item: Maybe) => item): Map<string, Maybe> | undefined {
  const entries =
    items &&
    mapAll(items, (item) => {
      const key = keyOf(item);
      const text = printed(key);
      return text === undefined ? undefined : ([`${key?.kind} ${text}`, item] as const);
    });
  return entries && new Map(entries);
}

/** The items of `kept` without repeats, and without those of `dropped`. */
function setOf(kept: readonly Maybe[], dropped: readonly Maybe[] = []): Maybe {
  const [items, others] = [kept, dropped].map((lists) => distinct(mapAll(lists, itemsOf)?.flat()));
  return items && others && listValue([...items].filter(([key]) => !others.has(key)).map(([, item]) => item));
}

const dictionary: Implementation = (args) => {
  const inner = args.length === 1 ? itemsOf(args[0]) : undefined;
  const items = distinct(inner?.every((item) => item?.kind === "list") ? inner : args, (pair) => itemsOf(pair)?.[0]);
  return items && { kind: "dictionary", items: [...items.values()] };
};

const pairs: Implementation = ([value]) => {
  if (value?.kind === "dictionary") return value;
  if (value?.kind !== "list" || !value.names) return undefined;
  return { kind: "dictionary", items: value.names.map((name, at) => listValue([symbolValue(name), value.items[at]])) };
};

const column =
  (index: number): Implementation =>
  (args) =>
    listValue(itemsOf(pairs(args))?.map((pair) => itemsOf(pair)?.[index]));

const split: Implementation = (args) => {
  const text = args.length === 1 ? stringOf(args[0]) : undefined;
  return text === undefined ? undefined : listValue((text.match(/\S+/g) ?? []).map(stringValue));
};

const quoteNode: Implementation = ([value]) =>
  value?.kind === "quoted" ? { kind: "quoted", node: makeNode("quote", "", [value.node]) } : undefined;

const onSystems =
  (...systems: System[]): Implementation =>
  (args) =>
    args.length === 0 ? conditionValue({ kind: "system", systems }) : undefined;

/** `isdefined(Base, name)`. A name may be there unexported before the release that exports it. */
function isInBase(name: string | undefined): Maybe {
  if (name === undefined) return undefined;
  if (name === "get_extension") return conditionValue(since(release(1, 9)));
  const first = KNOWN_JULIAS[KNOWN_JULIAS.findLastIndex(({ minor }) => !isStandardName(name, minor)) + 1];
  return conditionValue(or(first ? since(release(1, first.minor)) : false, { kind: "unknown", key: `Base.${name}` }));
}

const COMPARISONS = [...Object.keys(FLIPPED), ...Object.keys(SPELLINGS), ...Object.keys(NEGATIONS), "in"];

const FUNCTIONS = new Map<string, Implementation>([
  ...COMPARISONS.map((operator) => [operator, comparing(operator)] as const),
  ...Object.entries<Implementation>({
    "!": ([value]) => (value?.kind === "condition" ? conditionValue(not(value.condition)) : undefined),
    "+": onIntegers((a, b) => a + b),
    "-": onIntegers((a, b) => a - b),
    "*": (args) => (args.every(stringOf) ? stringValue(concatenated(args)) : onIntegers((a, b) => a * b)(args)),
    ":": range,
    "=>": listValue,
    string: (args) => stringValue(concatenated(args)),
    String: (args) => stringValue(concatenated(args)),
    Symbol: (args) => {
      const name = concatenated(args);
      return name === undefined ? undefined : symbolValue(name);
    },
    nameof: ([value]) => {
      // `ComplexF64` prints so, but its name is `Complex`.
      const name = value?.kind === "reference" ? printed(value) : undefined;
      return name === undefined || name.startsWith("Complex") ? undefined : symbolValue(name);
    },
    typeof: ([value]) =>
      value?.kind === "reference"
        ? { kind: "reference", node: makeNode("call", "", [makeNode("identifier", "typeof"), value.node]) }
        : undefined,
    eval: ([value, extra]) =>
      value?.kind === "quoted" && !extra && dottedName(value.node)
        ? { kind: "reference", node: value.node }
        : undefined,
    QuoteNode: quoteNode,
    quot: quoteNode,
    lowercase: onStrings((text) => text.toLowerCase()),
    uppercase: onStrings((text) => text.toUpperCase()),
    uppercasefirst: onStrings((text) => text.charAt(0).toUpperCase() + text.slice(1)),
    joinpath: onStrings(joinPath),
    abspath: onStrings(absolutePath),
    normpath: onStrings((...parts) => absolutePath(...parts) ?? joinPath(...parts)),
    realpath: onStrings((path) => (isAbsolute(path) ? normalize(path) : undefined)),
    dirname: onStrings((path) => (isAbsolute(path) ? dirname(path) : path.replace(/\/?[^/]*$/, ""))),
    basename: onStrings(basename),
    tuple: listValue,
    collect: (args) => (args.length === 1 ? listValue(itemsOf(args[0])) : undefined),
    vcat: concatenate,
    zip,
    product,
    enumerate: ([value]) => zip([{ kind: "range", from: 1, step: 1, length: itemsOf(value)?.length ?? 0 }, value]),
    flatten: ([value]) => listValue(mapAll(itemsOf(value) ?? [undefined], itemsOf)?.flat()),
    split,
    Set: (args) => setOf(args),
    union: (args) => setOf(args),
    "∪": (args) => setOf(args),
    setdiff: (args) => setOf(args.slice(0, 1), args.slice(1)),
    unique: (args) => (args.length === 1 ? setOf(args) : undefined),
    Dict: dictionary,
    pairs,
    keys: column(0),
    values: column(1),
    first: (args) => (args.length === 1 ? itemsOf(args[0])?.[0] : undefined),
    last: (args) => (args.length === 1 && args[0]?.kind === "list" ? args[0].items.at(-1) : undefined),
    isdefined: ([module, name]) => (nameOf(module) === "Base" ? isInBase(symbolOf(name)) : undefined),
    iswindows: onSystems("windows"),
    isapple: onSystems("apple"),
    islinux: onSystems("linux"),
    isfreebsd: onSystems("freebsd"),
    isbsd: onSystems("apple", "freebsd"),
    isunix: onSystems("linux", "apple", "freebsd"),
  }),
]);

export const applyFunction = (name: string, args: readonly Maybe[]): Maybe => FUNCTIONS.get(name)?.(args);
