import { misbindingsIn } from "../analysis/bindings/misbindings";
import { codeOf } from "../analysis/source/code-kinds";
import { locationOf, nameSpan } from "../analysis/source/outlines";
import type { Db } from "../base/memo";
import { quote } from "../base/prose";
import { atMostFor } from "./severity";
import type { Finding, Rule } from "./rule";

function check(db: Db, file: string): Finding[] {
  const code = codeOf(db, file);
  return misbindingsIn(db, code.root).flatMap((found) => {
    if (found.kind !== "conflict" || found.later.path.file !== file) return [];
    const [first, later] = [found.first, found.later].map(({ binding: { home, name, namespace } }) =>
      quote(namespace?.label ?? `${home.label}.${name}`),
    );
    return {
      span: nameSpan(db, found.later.path),
      severity: atMostFor(code, "warning"),
      message: `${quote(found.name)} is already imported as ${first}, so Julia warns and ignores this import of ${later}. Remove one, or rename it with \`as\`.`,
      related: [{ ...locationOf(db, found.first.path), message: `imports ${first}` }],
    };
  });
}

export const importConflict: Rule = {
  code: "import-conflict",
  severity: "warning",
  manual: {
    summary: "One name is imported explicitly from two different bindings.",
    details:
      "Julia keeps the first import and ignores the second with a warning, so calls and new methods go to the first. Importing one binding by two routes is fine. Without the source of one side, the rule is silent unless that side loads before the other is defined, and so cannot hold the same binding.",
    example: "```julia\nimport Layers: depth\nimport Trees: depth\n```",
    fix: "Remove one import and qualify its uses, or rename it: `import Trees: depth as tree_depth`.",
  },
  source: check,
};
