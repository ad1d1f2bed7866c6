import type { Command } from "commander";
import type { ProjectInfo } from "../../shared/protocol";
import { dirname } from "../base/paths";
import { listOf } from "../base/prose";
import { mapFiles, mermaidGraph, projectTree } from "../features/project-tree";
import { existingPath, formatOption, openSession, shown } from "./session";
import { colors, print, printable, printJson } from "./terminal";

export function treeCommand(program: Command): void {
  program
    .command("tree")
    .description("show the projects and how they are related")
    .argument("[path]", "a folder or file in the repository", ".")
    .addOption(formatOption("text", "json", "mermaid"))
    .action(tree);
}

function describe(
  { project, name, version, relation, declared, localDependencies, main }: ProjectInfo,
  labels: ReadonlyMap<string, string>,
): string {
  const folder = printable(shown(dirname(project)));
  const title =
    name === null
      ? colors.bold(folder)
      : `${colors.bold(printable(name))}${printable(version ? ` ${version}` : "")}  ${folder}`;
  const tie = relation && (declared || relation === "nested" ? relation : `${relation}, inferred`);
  const uses = localDependencies.filter((other) => other !== main).flatMap((other) => labels.get(other) ?? []);
  return [
    title,
    tie && colors.cyan(`(${tie})`),
    uses.length > 0 && colors.dim(printable(`uses ${listOf(uses, "and", 4)}`)),
  ]
    .filter(Boolean)
    .join("  ");
}

function outline(projects: readonly ProjectInfo[]): string[] {
  const labels = new Map(projects.map(({ project, label }) => [project, label]));
  const lines = (info: ProjectInfo, own: string, below: string): string[] => [
    own + describe(info, labels),
    ...projects
      .filter(({ main }) => main === info.project)
      .flatMap((sub, index, all) =>
        index < all.length - 1
          ? lines(sub, `${below}├── `, `${below}│   `)
          : lines(sub, `${below}└── `, `${below}    `),
      ),
  ];
  return projects.filter(({ main }) => main === null || !labels.has(main)).flatMap((top) => lines(top, "", ""));
}

function tree(path: string, { format }: { readonly format: string }): void {
  const projects = projectTree(openSession([existingPath(path)], {}).db);
  if (format === "json") printJson({ version: 1, projects: projects.map((info) => mapFiles(info, shown)) });
  else if (format === "mermaid") print(mermaidGraph(projects));
  else print(projects.length > 0 ? outline(projects) : "Found no Julia project.");
}
