import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readOutline } from "../../server/julia/outline";
import { parseExpression, parseFile } from "../../server/julia/parser";
import { MAX_NESTING, type Node } from "../../server/julia/syntax";

/** A tree as Lisp would print it. Operator calls lose the word `call`. */
function lisp({ kind, text, args }: Node): string {
  if (kind === "identifier" || kind === "literal") return text;
  if (kind === "string" && args.length === 0) return JSON.stringify(text);
  const head = text === "operator" ? [] : [kind === "assignment" ? text : text ? `${kind}[${text}]` : kind];
  return `(${[...head, ...args.map(lisp)].join(" ")})`;
}

function parsed(source: string) {
  const { root, errors } = parseFile(source);
  expect(errors).toEqual([]);
  expect(readOutline(source).errors).toEqual([]);
  return root.args.map(lisp).join(" ");
}

const r = String.raw;

describe("trees", () => {
  test.each([
    // Tokens
    ["#= a #= b =# c =# x # d", "x"],
    ["a' * b'' + 'c'", "(+ (* (' a) (' (' b))) 'c')"],
    [r`['\'', '"', ''', '\u03b1', '😀']`, r`(array '\'' '"' ''' '\u03b1' '😀')`],
    ["[a 'b']", "(array[cat] a 'b')"],
    ["r'r", "(* (' r) r)"],
    ["2x^2 + 1.5e-3im", "(+ (* 2 (^ x 2)) (* 1.5e-3 im))"],
    ["0x1p3, 1_000, .5, 1f0, 2e", "(tuple 0x1p3 1_000 .5 1f0 (* 2 e))"],
    ["1..2", "(.. 1 2)"],
    ["a!=b!", "(!= a b!)"],
    ["a ⊗ b ≤ c +ᵀ d", "(≤ (⊗ a b) (+ᵀ c d))"],
    ["a − b .∘ √c", "(- a (.∘ b (√ c)))"],
    ["\u00b5 + e\u0301", "(+ \u03bc \u00e9)"],
    ['var"a b" = 1', "(= a b 1)"],
    // Strings
    ['"a $b $(f(")")) \\$c"', '(string "a " b " " (parens (call f ")")) " $c")'],
    ['"""a "b" c"""', '"a \\"b\\" c"'],
    [r`r"\"$("i`, r`(macro-string[\"$(] @r_str)`],
    ["`ls $dir`", '(command "ls " dir "")'],
    ["A.sh`x`", "(macro-string[x] (dot A @sh_cmd))"],
    ['"$(a) #= b"', '(string "" (parens a) " #= b")'],
    // Operators
    ["a = b, c = d", "(= a (= (tuple b c) d))"],
    ["a ? b : c ? d : e", "(if[?] a b (if[?] c d e))"],
    ["a ? (1:2) : :b", "(if[?] a (parens (: 1 2)) (quote b))"],
    ["a && b || !c", "(or (and a b) (! c))"],
    ["a < b <= c", "(comparison a < b <= c)"],
    ["-a^b * c", "(* (- (^ a b)) c)"],
    ["x -> y = 1", "(arrow x (= y 1))"],
    ["a +\n b\n+ c", "(+ a b) (+ c)"],
    ["map(+, xs...; k = 1)", "(call map + (splat xs) (parameters (keyword k 1)))"],
    ["f.(x).y", "(dot (call[.] f x) y)"],
    ["Base.:(==)(a, b) = c", "(= (call (dot Base ==) a b) c)"],
    ["x.end, :end", "(tuple (dot x end) (quote end))"],
    // Brackets
    ["a[begin:end-1, f(end), :]", "(index a (: begin (- end 1)) (call f end) :)"],
    ["[a -b; a - b]", "(array[cat] a (- b) (- a b))"],
    ["[begin a end]", "(array (block a))"],
    ["[x for x in a, y = b if c for z ∈ d]", "(array (generator x (iteration x a) (iteration y b) c (iteration z d)))"],
    ["(a; b), (; a), (a,), ()", "(tuple (block a b) (tuple (parameters a)) (tuple a) (tuple))"],
    // Macros
    ["@m a -b (c)", "(macro-call @m a (- b) (parens c))"],
    ["@A.m(a = 1).b", "(dot (macro-call (dot A @m) (= a 1)) b)"],
    ["@. a = b", "(macro-call @. (= a b))"],
    ["[@m x for x in a]", "(array (generator (macro-call @m x) (iteration x a)))"],
    // Keywords
    ["f(x::V{T} where T) where S<:R = 1", "(= (where (call f (typed x (where (curly V T) T))) (<: S R)) 1)"],
    ["function f(x)::T where {T} x end", "(function (where (typed (call f x) T) T) (block x))"],
    ["function f end", "(function f)"],
    ["function (x) x end", "(function (parens x) (block x))"],
    ["mutable struct S{T} <: A; x::T end", "(struct[mutable] (<: (curly S T) A) (block (typed x T)))"],
    ["abstract type A end; primitive type B 8 end", "(abstract A) (primitive B 8)"],
    ["abstract = mutable + public + outer", "(= abstract (+ mutable public outer))"],
    ["if a b elseif c d else e end", "(if a (block b) (if c (block d) (block e)))"],
    ["try a catch e; b else c finally d end", "(try (block a) (catch e (block b)) (block c) (block d))"],
    ["let a = 1, b; c end", "(let (= a 1) b (block c))"],
    ["for outer i in a end", "(for (iteration[outer] i a) (block))"],
    ["f(a) do b, c; d end", "(do (call f a) (tuple b c) (block d))"],
    ["using A.B, ..C", "(using (path A B) (path[..] C))"],
    [
      "import A: +, @m, (==), .., b as c",
      "(import[:] (path A) (path +) (path @m) (path ==) (path ..) (as (path b) c))",
    ],
    ["import Base.+, Base.:-, Base.==", "(import (path Base +) (path Base -) (path Base ==))"],
    ["export a,\n @m, ⊗\npublic b", "(export a @m ⊗) (public b)"],
  ])("%s", (source, tree) => expect(parsed(source)).toBe(tree));

  test("an expression with an error in it is an error as a whole", () => {
    expect(parseExpression("f(a, ").kind).toBe("error");
    expect(parseExpression("a b").kind).toBe("error");
  });
});

const namesIn = (source: string) =>
  readOutline(source).declarations.flatMap(function names(declaration): string[] {
    return declaration.kind === "module" ? declaration.body.flatMap(names) : [[declaration["name"]].flat().join(".")];
  });

describe("skipping a body", () => {
  test.each([
    "x[end] + x[begin:end]",
    "[a for a in b if c], sum(a for a in b)",
    "x.end; :end; :if; y = (:function, :do)",
    `"end $(a[end]) $("end")"; raw"$("; '"'; a'; '('`,
    "#= end =# # end",
    "if a; for b in c; while d; end; end; else; let; end; end; try; catch; end",
    "map(xs) do x; quote; begin; end; end; end",
    "function inner() end; abstract = type; ending = endless",
    "return 'e'",
    "f(begin; a; end, if b; c; end)",
    "`echo $(end_of) end`",
  ])("%s", (body) => {
    const source = `function f()\n${body}\nend\ng() = 1`;
    expect(readOutline(source).errors).toEqual([]);
    expect(namesIn(source)).toEqual(["f", "g"]);
  });

  test("an edit inside a body, or one that only moves code, leaves the declarations equal", () => {
    const before = readOutline("function f(x)\n  x\nend\ng(y) = h(y)\nstruct S end");
    const after = readOutline(
      "# New.\nfunction f(x)\n  z = k(x)\n  z\nend\ng(y) = a ? h(y) : (b = j(y))\nstruct S end",
    );
    expect(after.declarations).toEqual(before.declarations);
    expect(after.places).not.toEqual(before.places);
  });
});

describe("half-typed code", () => {
  test.each([
    ["a missing end", "function b(x)\n    if x\n        1\nend"],
    ["no end at all", "function b(x)\n    x"],
    ["one end too many", "function b(x)\n    1\n    end\n    local_function() = 2\nend"],
    ["an open call", "function b(x)\n    f(x,\nend"],
    ["a stray bracket", "function b(x)\n    f(x))\nend"],
    ["an open string", 'function b(x)\n    println("x\nend'],
    ["an open signature", "function b(x,"],
    ["an open short definition", "b(x) = f(x,"],
    ["an open struct", "struct b\n    x::"],
  ])("%s costs no other definition", (_, broken) => {
    const source = `module M\na() = 1\n${broken}\nc() = "c"\nfunction d()\nend\nend`;
    expect(readOutline(source).errors).not.toEqual([]);
    expect(namesIn(source)).toEqual(["a", "b", "c", "d"]);
    expect(readOutline(source).declarations).toHaveLength(1);
  });
});

describe("limits", () => {
  const deep = 20_000;
  test.each([
    ["parentheses", `x = ${"(".repeat(deep)}1${")".repeat(deep)}`],
    ["calls", `x = ${"f(".repeat(deep)}1${")".repeat(deep)}`],
    ["blocks", `${"begin\n".repeat(deep)}${"end\n".repeat(deep)}`],
    ["blocks in a function", `function f()\n${"if a\n".repeat(deep)}${"end\n".repeat(deep)}end`],
    ["interpolations", `x = ${'"$('.repeat(deep)}1${')"'.repeat(deep)}`],
    ["prefix operators", `x = ${"!".repeat(deep)}a`],
    ["assignments", `${"a = ".repeat(deep)}1`],
    ["macros", `${"@m ".repeat(deep)}1`],
    ["quotes", `x = ${":(".repeat(deep)}a${")".repeat(deep)}`],
    ["brackets that never close", "[{(".repeat(deep)],
  ])("%s nested too deep are noted", (_, source) => {
    expect(parseFile(source).tooDeep).toBeDefined();
    expect(readOutline(source).tooDeep).toBeDefined();
  });

  test("what follows deep brackets is still read", () => {
    expect(namesIn(`x = ${"(".repeat(600)}1${")".repeat(600)}\nf() = 1`)).toEqual(["x", "f"]);
  });

  test("nesting within the limit, and long chains, are ordinary code", () => {
    const depth = (node: Node): number => 1 + node.args.reduce((most, arg) => Math.max(most, depth(arg)), 0);
    expect(parseFile(`${"(".repeat(MAX_NESTING - 5)}1${")".repeat(MAX_NESTING - 5)}`).tooDeep).toBeUndefined();
    const { root, errors, tooDeep } = parseFile(`x = 1${" + a - b".repeat(deep)}`);
    expect([errors, tooDeep]).toEqual([[], undefined]);
    expect(depth(root)).toBeLessThan(20);
  });
});

describe("damaged source", () => {
  const sample = r`module M
    using A: b as c; import Base.:+
    "Doc $(f("x"))" @inline function f(x::V{T}, y = 'a'; k...)::T where {T<:Real}
        #= a #= b =# =# [x' for x in y[begin:end] if x != :end]
        try include("a.jl") catch e; r"\"" finally 1 end
    end
    Base.@kwdef mutable struct S{T}; x::T = 1; S() = new{Int}() end
    for (a, b) in ((:p, 1), (:q, 2)); @eval $a(::Val{$b}) = a ? b : c; end
    map(xs) do x; quote $x end end
    export f, @m
  end`;
  const fragment = fc.constantFrom(
    ...`( ) [ ] { } " """ ' \` $ $( # #= =# @ : :: . , ; = -> \\ ? 😀 \ud83d \0`.split(" "),
    "\n",
    " end ",
    " function ",
    " if ",
    " do ",
    " using ",
  );
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(6), fc.oneof(fragment, fc.constant("")));

  function staysInBounds(source: string) {
    const isInside = ({ start, end, args }: Node): boolean =>
      start >= 0 && start <= end && end <= source.length && args.every(isInside);
    expect(isInside(parseFile(source).root)).toBe(true);
    expect(readOutline(source).places.every((offset) => offset >= 0 && offset <= source.length)).toBe(true);
  }

  test("the sample itself is sound", () => expect(parseFile(sample).errors).toEqual([]));

  test("cut off anywhere", () => {
    for (let length = 0; length < sample.length; length++) staysInBounds(sample.slice(0, length));
  });

  test("mutated", () => {
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
        staysInBounds(
          edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), sample),
        );
      }),
      { numRuns: 1500 },
    );
  });

  test("made of fragments alone", () => {
    fc.assert(
      fc.property(fc.array(fragment, { maxLength: 30 }), (parts) => staysInBounds(parts.join(""))),
      { numRuns: 1500 },
    );
  });
});
