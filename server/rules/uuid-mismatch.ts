import { entryAt } from "../analysis/toml-files";
import { contradiction } from "../analysis/uuid-evidence";
import { quote } from "../base/prose";
import { LISTING_SECTIONS } from "../pkg/project";
import { setField } from "./edits/project";
import { tomlFix } from "./edits/toml";
import type { Finding, Rule } from "./rule";

export const uuidMismatch: Rule = {
  code: "uuid-mismatch",
  severity: "error",
  manual: {
    summary:
      "A UUID differs from that of the local package, standard library, manifest entry or registry entry of that name.",
    details:
      "Julia knows a package by its UUID, so the entry names some other package, or none. It is only a warning where the entry could be a private package of the same name. An entry is left alone if a manifest, a registry or a `[sources]` URL vouches for it.",
    example: '```toml\n[deps]\nTest = "8dfed614-e22c-5e08-85e1-65c5234f0b41"\n```',
    fix: "Use the UUID that the message gives.",
  },
  project: (db, project) =>
    LISTING_SECTIONS.flatMap((section) =>
      [...project[section]].flatMap(([name, uuid]): Finding[] => {
        const { file } = project;
        const right = uuid && contradiction(db, file, name, uuid);
        if (!right) return [];
        const outcome = right.isCertain
          ? "so Pkg will not find it by this one"
          : "so this entry names another package, which Pkg may not find";
        return [
          {
            span: entryAt(db, file, [section, name]).span,
            severity: right.isCertain ? "error" : "warning",
            message: `${right.subject.replace(/^t/, "T")} has the UUID ${right.uuid}, ${outcome}.`,
            related: right.entry
              ? [{ ...entryAt(db, right.entry.file, right.entry.path), message: `the UUID of ${quote(name)}` }]
              : [],
            fixes: () => [
              {
                ...tomlFix(db, `Use the UUID ${right.uuid}`, file, setField([section, name], right.uuid)),
                preferred: true,
              },
            ],
          },
        ];
      }),
    ),
};
