import { entriesOf, isDirectory, isFile } from "../analysis/files";
import { siblingNamed, sourceProject } from "../analysis/local-packages";
import { extensionFiles, packageOf, projectFileIn, projectOf } from "../analysis/projects";
import { entryAt, itemAt } from "../analysis/toml-files";
import type { Db } from "../base/memo";
import { basename, dirname, isAbsolute, relative, resolve } from "../base/paths";
import { quote } from "../base/prose";
import { didYouMean, nearMiss } from "../base/spelling";
import type { Project } from "../pkg/project";
import { addItem, removeItem, replaceItem } from "../toml/edit";
import { createExtensionFile, createModuleFile } from "./edits/new-files";
import { setField } from "./edits/project";
import { tomlFix } from "./edits/toml";
import type { Finding, Fix, Rule } from "./rule";

const namesBeside = (db: Db, path: string): Iterable<string> => entriesOf(db, dirname(path))?.keys() ?? [];

function sourceProblem(db: Db, { file, dir }: Project, name: string, path: string): string | undefined {
  const target = sourceProject(db, file, name);
  if (target === undefined) {
    if (isDirectory(db, resolve(dir, path))) return "holds no project file";
    return path.includes("\\") ? "has backslashes, which separate folders only on Windows" : "does not exist";
  }
  const found = projectOf(db, target);
  if (found.broken || found.name === name) return undefined;
  if (target === file) return "is this project's own folder";
  return found.name === undefined ? "holds a project that is not a package" : `holds ${quote(found.name)}`;
}

function sources(db: Db, project: Project): Finding[] {
  const { file, dir } = project;
  return [...project.sources].flatMap(([name, { path }]) => {
    if (path === undefined) return [];
    const problem = sourceProblem(db, project, name, path);
    if (problem === undefined && !isAbsolute(path)) return [];
    const fixes = (): Fix[] => {
      const slashed = projectFileIn(db, resolve(dir, path.replaceAll("\\", "/")));
      const found = slashed && packageOf(db, slashed)?.name === name ? slashed : siblingNamed(db, file, name);
      const right = found && relative(dir, dirname(found));
      return right
        ? [
            {
              ...tomlFix(db, `Change the path to ${right}`, file, setField(["sources", name, "path"], right)),
              preferred: true,
              safe: found === slashed && problem !== undefined,
            },
          ]
        : [];
    };
    const { span } = entryAt(db, file, ["sources", name]);
    if (entriesOf(db, resolve(dir, path))?.size === 0) {
      const advice = "If it is a Git submodule, run `git submodule update --init`.";
      return {
        span,
        severity: "warning",
        message: `Pkg cannot find ${quote(name)} at ${quote(path)}, which is empty. ${advice}`,
      };
    }
    if (!isAbsolute(path))
      return { span, message: `Pkg cannot find ${quote(name)} at ${quote(path)}, which ${problem}.`, fixes };
    const outcome = problem === undefined ? "works on this machine only" : `${problem} on this machine`;
    return {
      span,
      severity: "warning",
      message: `The path of ${quote(name)} is absolute, and ${outcome}. Make it relative.`,
      fixes,
    };
  });
}

function members(db: Db, { file, dir, members: paths }: Project): Finding[] {
  const list = ["workspace", "projects"];
  return [...new Set(paths)].flatMap((member) => {
    const folder = resolve(dir, member);
    const exists = projectFileIn(db, folder) !== undefined;
    if (exists && !isAbsolute(member)) return [];
    const isGlob = member.endsWith("*");
    const meant = nearMiss(basename(folder), namesBeside(db, folder));
    const fixes = (): Fix[] => {
      const candidates = exists
        ? [folder]
        : [...(isGlob ? namesBeside(db, folder) : meant ? [meant] : [])].map((name) => resolve(dirname(folder), name));
      const [first, ...rest] = candidates
        .filter((path) => projectFileIn(db, path) && path !== dir)
        .map((path) => relative(dir, path))
        .sort();
      const removal = tomlFix(db, `Remove ${member} from the workspace`, file, removeItem(list, member));
      if (first === undefined) return [removal];
      const title = isGlob ? "List each project" : `Change to ${first}`;
      return [
        {
          ...tomlFix(db, title, file, replaceItem(list, member, first), ...rest.map((path) => addItem(list, path))),
          preferred: true,
        },
        removal,
      ];
    };
    const advice = isGlob ? " Members are paths, not patterns." : didYouMean(basename(folder), namesBeside(db, folder));
    const message = exists
      ? `The member ${quote(member)} is an absolute path, and works on this machine only. Make it relative.`
      : `There is no project in ${quote(member)}, so Pkg leaves it out of the workspace without a word.${advice}`;
    return { span: itemAt(db, file, list, member).span, severity: "warning", message, fixes };
  });
}

function entryFiles(db: Db, { file, dir, entryFile }: Project): Finding[] {
  const pkg = packageOf(db, file);
  if (!pkg) return [];
  const advice = (path: string): string => didYouMean(basename(path), namesBeside(db, path));
  const findings = pkg.extensions
    .filter(({ entry }) => entry === undefined)
    .map(({ name, triggers }): Finding => {
      const [inFolder, single] = extensionFiles(dir, name);
      return {
        span: entryAt(db, file, ["extensions", name]).span,
        message: `Julia cannot load ${quote(name)}: there is neither ${relative(dir, single)} nor ${relative(dir, inFolder)}.${advice(single)}`,
        fixes: () => [
          { title: `Create ${relative(dir, single)}`, edits: [createExtensionFile(db, pkg, name, triggers)] },
        ],
      };
    });
  if (isFile(db, pkg.entry)) return findings;
  const missing: Finding = {
    span: entryAt(db, file, [entryFile === undefined ? "name" : "entryfile"]).span,
    severity: "warning",
    message: `${quote(pkg.name)} has a name and a UUID, so Julia expects ${relative(dir, pkg.entry)}, and cannot load or precompile it without.${advice(pkg.entry)}`,
    fixes: () => [
      { title: `Create ${relative(dir, pkg.entry)}`, edits: [createModuleFile(db, file, pkg.entry, pkg.name, [])] },
    ],
  };
  return [missing, ...findings];
}

export const brokenPath: Rule = {
  code: "broken-path",
  severity: "error",
  manual: {
    summary: "A path in a project file does not lead where it must.",
    details:
      "A `[sources]` path that is missing or holds another package is an error, and so is a missing extension file. A missing workspace member or entry file, an absolute path, or an empty folder such as a Git submodule that is not checked out, is a warning. Paths start from the project file's folder, and their case matters on every system.",
    example: '```toml\n# benchmark/Project.toml\n[sources]\nOrbits = {path = "."}\n```',
    fix: 'Correct the path, here to `".."`, or create the file.',
  },
  project: (db, project) => [sources, members, entryFiles].flatMap((part) => part(db, project)),
};
