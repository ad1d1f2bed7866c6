/** What the status item and the Projects view say. It needs no editor, so it is tested without one. */
import type { EnvironmentInfo, ProjectInfo, ProjectSummary, Relation } from "../shared/protocol";
import { markdownCode, markdownSentence, markdownText, plainText } from "./escape";

/** From a URI to the path that the user sees. */
type ShowPath = (uri: string) => string;

const RELATIONS: Record<Relation, { readonly short: string; readonly toMain: string }> = {
  workspace: { short: "member", toMain: "a workspace member of" },
  test: { short: "tests", toMain: "the test environment of" },
  dependent: { short: "dependent", toMain: "depends on" },
  nested: { short: "nested", toMain: "not resolved with" },
};

const list = (rows: readonly (string | false | null)[]): string =>
  rows.flatMap((row) => (row ? [`- ${row}`] : [])).join("\n");

const manifestRow = (manifest: string | null, showPath: ShowPath): string =>
  `Manifest: ${manifest === null ? "none yet" : markdownCode(showPath(manifest))}`;

const heading = (label: string, relation: Relation | null, main: string | null): string =>
  `**${markdownText(label)}**` + (relation && main ? `: ${RELATIONS[relation].toMain} ${markdownCode(main)}` : "");

export function statusText({ project, main, label, mainLabel, pinned }: EnvironmentInfo, differing?: string): string {
  // Of a project that goes by its path, only the part below its main project is news.
  const depth = project && main ? project.split("/").length - main.split("/").length : 0;
  const names = [
    label?.split("/").slice(-depth).join("/") ?? "No environment",
    ...(mainLabel === null ? [] : [mainLabel]),
  ];
  return `$(${pinned ? "pinned" : "package"}) ${plainText(names.join(" · "))}${differing ? " ≠ Julia env" : ""}`;
}

export function statusTooltip(environment: EnvironmentInfo, showPath: ShowPath, differing?: string): string {
  const { label, relation, mainLabel, reason, project, manifest, loadPath, juliaVersion, pinnable } = environment;
  const stacked = loadPath.filter((entry) => entry !== project).map((e) => (e.startsWith("@") ? e : showPath(e)));
  const paragraphs = [
    heading(label ?? "No environment", relation, mainLabel),
    markdownSentence(reason),
    list([
      project && `Project: ${markdownCode(showPath(project))}`,
      project && manifestRow(manifest, showPath),
      stacked.length > 0 && `Also loads from: ${stacked.map(markdownCode).join(", ")}`,
      `Julia: ${markdownText(juliaVersion)}`,
    ]),
  ];
  if (differing) paragraphs.push(`The Julia extension runs code in ${markdownCode(differing)}. Click to switch it.`);
  else if (pinnable) paragraphs.push("Click to choose another environment for this file.");
  return paragraphs.join("\n\n");
}

/** A project without a name goes by its path, of which the row above already gives the start. */
export function projectLabel({ label }: ProjectInfo, main: ProjectInfo | undefined): string {
  return plainText(main && label.startsWith(`${main.path}/`) ? label.slice(main.path.length + 1) : label);
}

/** The most urgent comes first, since a narrow view cuts off the end. */
export function projectDescription(project: ProjectSummary, active: boolean): string {
  const count = (n: number, noun: string): string | false => n > 0 && `${n} ${noun}${n === 1 ? "" : "s"}`;
  const parts = [
    active && "active",
    count(project.errors, "error"),
    count(project.warnings, "warning"),
    project.relation && RELATIONS[project.relation].short,
    project.version && `v${project.version}`,
  ];
  return plainText(parts.filter(Boolean).join(" · "));
}

export function projectTooltip(project: ProjectInfo, all: readonly ProjectInfo[], showPath: ShowPath): string {
  const labelOf = (uri: string): string => all.find((other) => other.project === uri)?.label ?? showPath(uri);
  const names = (title: string, items: readonly string[]): string | false =>
    items.length > 0 && `${title}: ${items.map(markdownCode).join(", ")}`;
  const inferred = project.relation !== null && project.relation !== "nested" && !project.declared;
  return [
    heading(project.label, project.relation, project.main && labelOf(project.main)) + (inferred ? " (inferred)" : ""),
    list([
      `Project: ${markdownCode(showPath(project.project))}`,
      manifestRow(project.manifest, showPath),
      names("Local dependencies", project.localDependencies.map(labelOf)),
      names("Extensions", project.extensions),
    ]),
  ].join("\n\n");
}
