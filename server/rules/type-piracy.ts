import { packageLoadedFrom } from "../analysis/bindings/loading";
import { entriesLoading } from "../analysis/methods/precompilation";
import { reviewOf } from "../analysis/methods/review";
import { nameSpan } from "../analysis/source/outlines";
import type { Db } from "../base/memo";
import { quote } from "../base/prose";
import type { Finding, Rule } from "./rule";

function check(db: Db, file: string): Finding[] {
  const findings = new Map<number, Finding>();
  for (const root of entriesLoading(db, file)) {
    for (const { method, owner } of reviewOf(db, root).piracies) {
      const { maker, shown } = method;
      if (maker.file !== file || findings.has(maker.place)) continue;
      const own = quote(packageLoadedFrom(db, root)?.name ?? "");
      findings.set(maker.place, {
        span: nameSpan(db, maker),
        message:
          `${quote(shown)} extends a function of ${owner === undefined ? "another package" : quote(owner)} with no type of ${own}, ` +
          `so loading ${own} changes code that does not use it. Wrap an argument in a type of your own, or define a function of your own.`,
      });
    }
  }
  return [...findings.values()];
}

export const typePiracy: Rule = {
  code: "type-piracy",
  severity: "information",
  manual: {
    summary: "A method belongs to another package's function, and none of its argument types is this package's.",
    details:
      "Such a method changes what other code does, invalidates code that is already compiled, and becomes an " +
      "overwrite if the owner adds it too. An extension owns what its package owns. A type of your own anywhere in " +
      "the signature is enough, as a parameter or in a union too, and so is a symbol such as `Val{:mine}`. The rule " +
      "is silent where a name may have been defined by a macro.",
    example: "```julia\nBase.:+(a::String, b::String) = a * b\n```",
    fix: "Wrap one argument in a type of your own, define a function of your own, or offer the method to its owner.",
  },
  source: check,
};
