import { identitiesOf } from "../analysis/identities";
import { textOf } from "../analysis/files";
import { entryAt, itemAt, keyAt, tableOf, valueAt } from "../analysis/toml-files";
import type { Db } from "../base/memo";
import { listOf, quote } from "../base/prose";
import { didYouMean, nearMiss } from "../base/spelling";
import { isPackageName, isUuid, LISTING_SECTIONS, type Project, sectionOf, SOURCE_KEYS } from "../pkg/project";
import { parseVersion } from "../pkg/version";
import { type Keys, removeItem, renameKey, setValue, tomlArray, tomlString } from "../toml/edit";
import { entriesIn, isStrings, isTable, type TomlTable } from "../toml/values";
import { setField } from "./edits/project";
import { tomlFix } from "./edits/toml";
import type { Finding, Fix, Rule } from "./rule";

const SECTIONS = [...LISTING_SECTIONS, "compat", "sources", "extensions", "targets", "workspace", "apps"];
const STRING_FIELDS = ["name", "version", "manifest", "entryfile", "path"];

interface Fields {
  readonly db: Db;
  readonly project: Project;
  readonly table: TomlTable;
  /** `problem` is a clause; `advice` is sentences. */
  readonly reject: (path: Keys, problem: string, advice?: string, fixes?: () => Fix[]) => Finding;
}

/** A number where Pkg wants a string, as in `version = 1.2`. */
function needsQuotes({ db, project: { file }, reject }: Fields, path: Keys, value: unknown): Finding {
  const { span } = valueAt(db, file, path);
  const written = textOf(db, file)?.slice(span.start, span.end) ?? "";
  const fix = (): Fix[] => [
    { ...tomlFix(db, "Put it in quotes", file, setValue(path, tomlString(written))), preferred: true, safe: true },
  ];
  return reject(
    path,
    `${quote(path.at(-1) ?? "")} must be a string in quotes`,
    "",
    typeof value === "number" ? fix : undefined,
  );
}

function* header(fields: Fields): Generator<Finding> {
  const { table, reject } = fields;
  const { name, uuid, version } = table;
  for (const key of STRING_FIELDS)
    if (key in table && typeof table[key] !== "string") yield needsQuotes(fields, [key], table[key]);
  for (const key of SECTIONS)
    if (key in table && !isTable(table[key])) yield reject([key], `${quote(key)} must be a section, \`[${key}]\``);
  if (uuid !== undefined && !isUuid(uuid))
    yield reject(["uuid"], "`uuid` is not a UUID", " `UUIDs.uuid4()` makes one.");
  if (typeof version === "string" && !parseVersion(version))
    yield reject(["version"], `${quote(version)} is not a version number such as \`1.2.3\``);
  if ("readonly" in table && typeof table.readonly !== "boolean")
    yield reject(["readonly"], "`readonly` must be `true` or `false`");
  if (typeof name === "string" && uuid !== undefined && !isPackageName(name)) {
    const advice = name.endsWith(".jl") ? " Leave out `.jl`." : "";
    yield {
      ...reject(["name"], ""),
      message: `${quote(name)} is not a Julia identifier, so no code can load this package.${advice}`,
    };
  }
}

function* listings({ db, project, table, reject }: Fields): Generator<Finding> {
  for (const section of LISTING_SECTIONS) {
    const seen = new Map<string, string>();
    for (const [name, uuid] of project[section]) {
      const path = [section, name];
      const twin = uuid && seen.get(uuid);
      const isRight = (): boolean => identitiesOf(db, project.file, name).length === 1;
      const fixes = (): Fix[] =>
        identitiesOf(db, project.file, name).map((known) => ({
          ...tomlFix(db, `Use the UUID from ${known.origin}`, project.file, setField(path, known.uuid)),
          preferred: isRight(),
        }));
      if (uuid === undefined) {
        const value = entriesIn(table[section]).find(([key]) => key === name)?.[1];
        const isBound =
          typeof value === "number" || (typeof value === "string" && /^[\^~=<>≥v]*\s*\d+(\.\d+)*(,|$)/.test(value));
        yield reject(
          path,
          `${quote(name)} in \`[${section}]\` needs a UUID`,
          isBound ? " Versions go in `[compat]`." : "",
          fixes,
        );
      } else if (twin) {
        const related = [{ ...entryAt(db, project.file, [section, twin]), message: `${quote(twin)} has it too` }];
        yield { ...reject(path, `${quote(name)} has the same UUID as ${quote(twin)}`), related };
      } else seen.set(uuid, name);
    }
  }
}

function* compat(fields: Fields): Generator<Finding> {
  for (const [name, value] of entriesIn(fields.table.compat)) {
    // A bound on a named API, `Package.Api = "3"`, is the business of `api-compat`.
    const isNamedApi = isTable(value) && sectionOf(fields.project, name);
    if (typeof value !== "string" && !isNamedApi) yield needsQuotes(fields, ["compat", name], value);
  }
}

function* lists({ db, project: { file }, table, reject }: Fields): Generator<Finding> {
  const expectList = (path: Keys, value: unknown, what: string): Finding =>
    reject(path, `${quote(path.at(-1) ?? "")} must be a list of ${what}`, "", () =>
      typeof value === "string"
        ? [
            {
              ...tomlFix(db, "Make it a list", file, setValue(path, tomlArray(value.split(/\s*,\s*/)))),
              preferred: true,
            },
          ]
        : [],
    );
  for (const [name, value] of entriesIn(table.extensions)) {
    if (typeof value !== "string" && !isStrings(value))
      yield expectList(["extensions", name], value, "package names, or one name");
  }
  for (const [target, value] of entriesIn(table.targets)) {
    const path = ["targets", target];
    if (!isStrings(value)) yield expectList(path, value, "package names");
    for (const name of new Set(isStrings(value) ? value.filter((item, index) => value.indexOf(item) < index) : [])) {
      const fixes = (): Fix[] => [
        { ...tomlFix(db, `Remove the second ${name}`, file, removeItem(path, name)), preferred: true, safe: true },
      ];
      yield {
        ...reject(path, `${quote(name)} is named twice in this target`, "", fixes),
        span: itemAt(db, file, path, name).span,
      };
    }
  }
  const projects = isTable(table.workspace) ? table.workspace.projects : undefined;
  if (projects !== undefined && !isStrings(projects)) yield expectList(["workspace", "projects"], projects, "folders");
}

function* unknownKeys(
  { db, project: { file }, reject }: Fields,
  path: Keys,
  value: unknown,
  known: Keys,
): Generator<Finding> {
  for (const [key] of entriesIn(value).filter(([name]) => !known.includes(name))) {
    const meant = nearMiss(key, known);
    const advice = didYouMean(key, known) || ` It takes ${listOf(known.map(quote))}.`;
    const fixes = (): Fix[] =>
      meant ? [{ ...tomlFix(db, `Rename to ${meant}`, file, renameKey([...path, key], meant)), preferred: true }] : [];
    yield {
      ...reject([...path, key], `\`[${path[0]}]\` has no key ${quote(key)}`, advice, fixes),
      span: keyAt(db, file, [...path, key]).span,
    };
  }
}

function* tables(fields: Fields): Generator<Finding> {
  const { table, reject } = fields;
  yield* unknownKeys(fields, ["workspace"], table.workspace, ["projects"]);
  for (const [name, app] of entriesIn(table.apps))
    if (!isTable(app)) yield reject(["apps", name], `The app ${quote(name)} must be a table, such as \`{}\``);
  for (const [name, source] of entriesIn(table.sources)) {
    const path = ["sources", name];
    if (!isTable(source)) {
      yield reject(path, `The source of ${quote(name)} must be a table, such as \`{path = "…"}\``);
      continue;
    }
    yield* unknownKeys(fields, path, source, SOURCE_KEYS);
    for (const key of SOURCE_KEYS)
      if (key in source && typeof source[key] !== "string") yield needsQuotes(fields, [...path, key], source[key]);
    if ("path" in source && ("url" in source || "rev" in source))
      yield reject(
        path,
        `The source of ${quote(name)} has \`path\` beside \`url\` or \`rev\``,
        " Keep one of the two.",
      );
  }
}

export const invalidField: Rule = {
  code: "invalid-field",
  severity: "error",
  manual: {
    summary: "An entry has a type or a form that Pkg rejects.",
    details:
      "Pkg refuses the whole project for a malformed UUID or version, one UUID twice in a section, a name twice in a target, a value of the wrong type, or an unknown key in `[sources]` or `[workspace]`. A package's name must be a Julia identifier.",
    example: '```toml\n[deps]\nPlots = "1.40"\n```',
    fix: "Write the form that the message asks for. Where a package's UUID is known, the quick fix fills it in.",
  },
  project(db, project) {
    const reject: Fields["reject"] = (path, problem, advice = "", fixes) => ({
      span: entryAt(db, project.file, path).span,
      message: `${problem}, so Pkg rejects this project.${advice}`,
      fixes,
    });
    const fields = { db, project, table: tableOf(db, project.file), reject };
    return [header, listings, compat, lists, tables].flatMap((part) => [...part(fields)]);
  },
};
