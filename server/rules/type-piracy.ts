import { packageLoadedFrom } from "../analysis/bindings/loading";
import { type AtStatement, piraciesIn } from "../analysis/methods/by-file";
import type { Piracy } from "../analysis/methods/review";
import { nameSpan } from "../analysis/source/outlines";
import type { Db } from "../base/memo";
import { quote } from "../base/prose";
import type { Finding, Rule } from "./rule";

function findingFor(db: Db, { root, found: [{ method, owner }] }: AtStatement<Piracy>): Finding {
  const own = quote(packageLoadedFrom(db, root)?.name ?? "");
  const theirs = owner === undefined ? "another package" : quote(owner);
  return {
    span: nameSpan(db, method.maker),
    message:
      `${quote(method.shown)} extends a function of ${theirs} with no type of ${own}, so loading ${own} changes ` +
      "code that does not use it. Wrap an argument in a type of your own, or define a function of your own.",
  };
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
  source: (db, file) => piraciesIn(db, file).map((statement) => findingFor(db, statement)),
};
