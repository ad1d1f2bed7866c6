import { expect, test } from "vitest";
import { scanPlain } from "../../server/julia/plain-code";

test.each([
  "x = f(a, b) + v[1]\n|end",
  "endless + append + if_ + |if",
  "x # end (\ny |#= end =#",
  "f|(g(x))",
  "f|(include)",
  "x = |activate_gpu()",
  "x = |push!(v)",
  "x = |endα",
  "x = |a' * b",
  'x = |raw"end"',
  "f(x)|'",
  "x|)",
])("stops where the skipper must look: %j", (marked) => {
  expect(scanPlain(marked.replace("|", ""), 0)).toBe(marked.indexOf("|"));
});
