// Usage: node scripts/run.mjs scripts/compare-parser.ts FOLDER [--all]
// Checks our Julia parser on the files under each src/ and ext/ folder in FOLDER, or with --all on every Julia file:
//   - it reports no syntax error, in an outline or in a whole tree;
//   - an outline has the same definitions as tree-sitter-julia finds, wherever that parses without an error.
// Prints the speed of reading declarations too. Exits 1 on any difference.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parseArgs } from "node:util";
import { readOutline } from "../server/julia/outline";
import { parseFile } from "../server/julia/parser";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { all: { type: "boolean" } } });
if (positionals.length !== 1) {
  console.error("usage: compare-parser.ts FOLDER [--all]");
  process.exit(2);
}

// Loaded at run time, because tree-sitter looks for its WebAssembly beside its own file.
const load = createRequire(__filename);
const { Language, Parser } = load("web-tree-sitter");

// Both sides list the definitions outside function bodies and quotes, as their kind and the offset of their name.

/** Macros that we expand, so that we find definitions where the syntax has none, or none where it has. */
const EXPANDED = /^(?:\w+\.)*@(?:\w+\.)*(?:deprecate|enum)\b/;

function ours({ declarations, places }) {
  const found = [];
  const walk = (list) => {
    for (const { kind, name, place, body = [], then = [], otherwise = [] } of list) {
      const isDefinition = ["method", "function", "struct", "abstract", "primitive", "module"].includes(kind);
      if (isDefinition && name !== "") found.push({ kind, at: places[place * 4] });
      if (kind !== "method") [body, then, otherwise].forEach(walk);
    }
  };
  walk(declarations);
  return found;
}

const parts = (node) => node.namedChildren.filter(({ type }) => !type.endsWith("comment"));

/** The name in a signature, if the node is one. */
function calleeOf(node) {
  const [first, second] = parts(node);
  if (["signature", "where_expression", "typed_expression", "parenthesized_expression"].includes(node.type))
    return calleeOf(first);
  if (node.type === "call_expression" || node.type === "unary_expression") return first;
  return node.type === "binary_expression" ? second : undefined;
}

function typeNameOf(node) {
  const wraps = ["type_head", "binary_expression", "parametrized_type_expression", "parenthesized_expression"];
  return wraps.includes(node.type) ? typeNameOf(parts(node)[0]) : node;
}

const TYPES = { struct_definition: "struct", abstract_definition: "abstract", primitive_definition: "primitive" };

/** `ignored` gets the ranges in which the two are not meant to agree: local scopes, and what macros expand. */
function theirs(root, ignored) {
  const found = [];
  const add = (kind, name) => found.push({ kind, at: name.startIndex });
  const walk = (node, isEvaluated) => {
    const children = parts(node);
    const [first] = children;
    if (node.type === "function_definition" || node.type === "macro_definition") {
      const callee = calleeOf(first);
      if (callee) add("method", callee);
      else if (children.length === 1 && !first.text.startsWith("(")) add("function", first);
      else ignored.push(node);
      return;
    }
    const isMethod = node.type === "assignment" && children[1].text === "=" && calleeOf(first);
    if (isMethod) return add("method", calleeOf(first));
    const isTest = node.type === "macrocall_expression" && /^(?:Test\.)?@test/.test(node.text);
    const isExpanded = node.type === "macrocall_expression" && EXPANDED.test(node.text);
    if (isTest || isExpanded || ["do_clause", "arrow_function_expression"].includes(node.type))
      return ignored.push(node);
    if (node.type.startsWith("quote_") && !isEvaluated) return;
    if (node.type in TYPES) add(TYPES[node.type], typeNameOf(first));
    if (node.type === "module_definition") add("module", first);
    const isEval = node.type === "call_expression" && /^(?:\w+\.)*eval$/.test(first.text);
    for (const child of children) walk(child, isEval || (isEvaluated && node.type === "argument_list"));
  };
  walk(root, false);
  return found;
}

const files = readdirSync(positionals[0], { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && entry.name.endsWith(".jl"))
  .map((entry) => path.join(entry.parentPath ?? entry.path, entry.name))
  .filter((file) => values.all || /(^|[/\\])(src|ext)[/\\]/.test(path.relative(positionals[0], file)));
const texts = files.map((file) => readFileSync(file, "utf8").replace(/^\ufeff/, ""));

function speed() {
  const started = performance.now();
  for (const text of texts) readOutline(text);
  return megabytes / ((performance.now() - started) / 1000);
}
const megabytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0) / 1e6;
const [cold, ...warm] = Array.from({ length: 6 }, speed);

async function compare() {
  await Parser.init();
  const oracle = new Parser();
  oracle.setLanguage(await Language.load(load.resolve("tree-sitter-julia/tree-sitter-julia.wasm")));
  const counts = { errors: 0, unparsed: 0, definitions: 0, differences: 0 };
  for (const [index, text] of texts.entries()) {
    const report = (offset, what) =>
      console.log(`${files[index]}:${text.slice(0, offset).split("\n").length}: ${what}`);
    const outline = readOutline(text);
    const [error] = [...outline.errors, ...parseFile(text).errors];
    if (error) {
      counts.errors++;
      report(error.start, "syntax error");
      continue;
    }
    const tree = oracle.parse(text);
    if (tree.rootNode.hasError) counts.unparsed++;
    else {
      const ignored = [];
      const keys = (list) =>
        new Set(
          list
            .filter(({ at }) => !ignored.some((node) => node.startIndex <= at && at < node.endIndex))
            .map(({ kind, at }) => `${at} ${kind}`),
        );
      const expected = keys(theirs(tree.rootNode, ignored));
      const actual = keys(ours(outline));
      counts.definitions += expected.size;
      for (const key of new Set([...expected, ...actual])) {
        if (expected.has(key) && actual.has(key)) continue;
        const [at, kind] = key.split(" ");
        counts.differences++;
        report(Number(at), `only ${actual.has(key) ? "we find" : "tree-sitter finds"} a ${kind} here`);
      }
    }
    tree.delete();
  }

  console.log(
    `${files.length} files, ${megabytes.toFixed(1)} MB: ${counts.errors} with a syntax error for us, ${counts.unparsed} for tree-sitter.\n` +
      `${counts.definitions} definitions compared, ${counts.differences} differences.\n` +
      `Declarations read at ${cold.toFixed(0)} MB/s in the first pass, then a median of ${warm.sort((a, b) => a - b)[2].toFixed(0)} MB/s.`,
  );
  process.exitCode = counts.errors + counts.differences > 0 ? 1 : 0;
}

void compare();
