import { contentOf } from "../analysis/files";
import { emptySpan } from "../base/text";
import type { Rule } from "./rule";

export const limitExceeded: Rule = {
  code: "limit-exceeded",
  severity: "information",
  manual: {
    summary: "Something is too large to analyse, and is skipped.",
    details:
      "The limits are 16 MB in a file, nesting 500 deep, and 10,000 definitions from one `@eval` loop. Nothing is concluded from what is skipped.",
    example: "```julia\nfor n in 1:50_000\n    @eval weight(::Val{$n}) = $n\nend\n```",
    fix: "Nothing is wrong with the code. List generated files under `exclude` in the settings to lose the note.",
  },
  file(db, file) {
    const content = contentOf(db, file);
    return content.kind === "too-large"
      ? [{ span: emptySpan(0), message: `This file is skipped: ${content.reason}.` }]
      : [];
  },
};
