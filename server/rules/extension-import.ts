import { extensionImportsIn } from "../analysis/bindings/extension-imports";
import { codeOf } from "../analysis/source/code-kinds";
import { nameSpan } from "../analysis/source/outlines";
import type { Db } from "../base/memo";
import { quote } from "../base/prose";
import { atMostFor } from "./severity";
import type { Finding, Rule } from "./rule";

function check(db: Db, file: string): Finding[] {
  const code = codeOf(db, file);
  const imports = extensionImportsIn(db, code.root).filter(({ path }) => path.file === file);
  return [...new Map(imports.map((each) => [each.path.place, each])).values()].map(({ path, extension, parent }) => ({
    span: nameSpan(db, path),
    severity: atMostFor(code, "error"),
    message: `${quote(extension)} is an extension of ${quote(parent)}, not a package or a submodule, so Julia cannot import it. It loads by itself once ${quote(parent)} and its triggers have; ${quote(`Base.get_extension(${parent}, :${extension})`)} then gives its module.`,
  }));
}

export const extensionImport: Rule = {
  code: "extension-import",
  severity: "error",
  manual: {
    summary: "An extension is imported as if it were a package or a submodule.",
    details:
      "Julia loads an extension by itself, once its package and all its triggers are loaded. No environment lists it, and its package has no binding for it, so `using OrbitsPlotsExt` and `using Orbits.OrbitsPlotsExt` both fail. It is a warning in a script, and it replaces `missing-dependency`. A package that includes the file itself, for Julia before 1.9 or through Requires, may import it there.",
    example: "```julia\nusing Orbits, Plots\nusing OrbitsPlotsExt\n```",
    fix: "Load the package and the triggers, and remove the import. To reach into the extension, call `Base.get_extension(Orbits, :OrbitsPlotsExt)`.",
  },
  source: check,
};
