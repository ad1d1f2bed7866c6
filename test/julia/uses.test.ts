import { describe, expect, test } from "vitest";
import { parseFile } from "../../server/julia/parser";
import { occurrencesOf } from "../../server/julia/uses";

/** In `marked`, each use of the global is in «guillemets». */
function expectUses(marked: string, name = "head") {
  const source = marked.replace(/[«»]/g, "");
  const { root, errors } = parseFile(source);
  expect(errors).toEqual([]);
  const uses = occurrencesOf(source, root, name).filter(({ role }) => role === "use");
  const shown = uses
    .sort((a, b) => b.span.start - a.span.start)
    .reduce((t, { span }) => `${t.slice(0, span.start)}«${t.slice(span.start, span.end)}»${t.slice(span.end)}`, source);
  expect(shown).toBe(marked);
}

const rolesIn = (source: string) => occurrencesOf(source, parseFile(source).root, "head").map(({ role }) => role);

describe("uses of a global", () => {
  test.each([
    "«head»(1); map(«head», xs); «head».(xs); x |> «head»",
    "«head».field; «head»[1] = 2; «head».x = 1; «head» .= 1",
    'f() = "$«head» and $(«head»(1))"',
    "f() = `ls $«head»`",
    "f(x::«head», y = «head»; z::«head» = «head»)::«head» = 1",
    "f(x::T) where {T<:«head»} = 1",
    "f(; «head»); (; «head»); f(key = «head»)",
    "«head»{T}(x) where T = 1",
    "«head».f(x) = 1",
    "(f::«head»)(x) = 1",
    "struct S{T<:«head»} <: «head»\n x::«head»\n S() = new(«head»)\nend",
    "[head for head in «head»(xs)]",
    "[«head»(x) for x in xs if «head»(x)]",
    "for head in «head»(xs); head; end",
    "let head = «head»(1), y = head; head; end",
    "function f()\n for i in 1:2; head = 1; end\n «head»\nend",
    "function f()\n g = head -> head\n «head»\nend",
    "open(«head») do io; «head»; end",
    ":(head + $«head»); @eval head($«head»)",
    '@testset "a" begin\n @test «head»(1) ≈ 1 atol = 1\nend',
    "f(x) = @inbounds @views «head»(x)",
    "try head catch; «head» finally «head» end",
    "f(x) = x > 1 ? «head»(x) : x && «head»(x)",
    "const T = Vector{«head»}",
    '@testset "with $«head»" for x in «head»\nend',
    "function f(ex)\n @capture(ex, g_(x__)) && «head»\nend",
    "module M\n «head»\nend",
    "try «head» finally end",
    "f(x) = @evalpoly(x, «head», 1)",
  ])("%s", (marked) => expectUses(marked));

  test("of a broadcast operator", () => expectUses("a «.⊕» b «⊕» c", "⊕"));

  test.each([
    'x.head; :head; "head"; r"$head"; header; ahead; head!(x); head2 # head',
    "f(head = 1); f(; head = 1); (head = 1, b = 2)",
    "f(head) = head; g(x; head = 1) = head; h(head...) = head; k((head, b)) = head; l((; head)) = head",
    "f(@nospecialize(head::Int)) = head",
    "f(x::head)::head where head = head(1)",
    'function f()\n @timeit timer "step" head = 1\n head\nend',
    "function f()\n CUDA.@sync begin head = 1 end\n head\nend",
    "(head::F)(x) = head",
    "f(x::head) where head = head; g(x) where {head<:Real} = head; Vector{head} where Int<:head<:Real",
    "const V{head} = Vector{head}; W{head<:Real} = Vector{head}",
    '@testset "with $head" for (i, head) in xs\nend',
    '@doc raw"Text"\nf(head::Int)',
    "function f(ex)\n @capture(ex, g_(x__) = head_) && head\nend",
    "function f(p)\n @unpack_Model p\n head\nend",
    "function f()\n g(head)\n head = 1\nend",
    "function f()\n a, (head, b) = x\n head\nend",
    "function f()\n (; head) = x\n () -> head\nend",
    "function f()\n local head::Int\n head\nend",
    "function f()\n if c; head = 1; end\n head\nend",
    "function f()\n head(x) = 1\n head(2)\nend",
    "function f()\n @unpack head = x\n head\nend",
    "function f()\n while (head = next()) > 0; head; end\nend",
    "map(xs) do (a, head); head; end",
    "function (head) head end; (head, b) -> head; (a; head = 1) -> head",
    "for (i, head) in xs, j in head; head; end",
    "[head for a in xs for head in a if head]; sum(head for head = xs)",
    "let head; head; end",
    "try catch head; head; end",
    "struct S{head}\n x::head\nend",
    "struct S\n head::Int\n S(head) = new(head)\nend",
    "@kwdef struct S\n head = 1\n b = head\nend",
    "quote head(1) end; macro m(head) head end",
    "@select(df, head); @test_throws UndefVarError head(1); @isdefined head",
    'if VERSION < v"1.9"; head(1); end; isdefined(M, :head) && head(1)',
    '"Doc"\nhead\n"Doc"\nhead(x::Int)',
    "export head; import M: head; using head",
    '@testset "a" for head in xs\n @test head\nend',
    '@testset "a" begin\n head = 1\n @testset "b" begin @test head end\nend',
  ])("none in %s", (source) => expectUses(source));

  test("macros, string macros and operators", () => {
    expectUses("«@main» function main() end; M.@main 1; @M.main 1; main()", "@main");
    expectUses('«u»"m"; M.u"m"; u(1)', "@u_str");
    expectUses("a «⊗» b; «⊗»(a, b); f(⊗) = a ⊗ b", "⊗");
  });

  test("what may define the global is told apart from what may use it", () => {
    expect(rolesIn("function f()\n global head = 1\n head\nend")).toEqual(["binding"]);
    expect(rolesIn("@variables head")).toEqual(["binding"]);
    expect(rolesIn("x = :head")).toEqual(["quoted"]);
    expect(rolesIn("@recipe function f(x::head)\n head(x)\nend")).toEqual(["unsure"]);
  });
});
