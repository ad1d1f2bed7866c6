/**
 * Some questions need every file of the repository: which script includes this one, or which other package defines this
 * method. Asked cold, they would hold up the server for a second. These steps work up to them a little at a time.
 */
import type { Db } from "../base/memo";
import { allProjects, indexedFiles } from "./discovery";
import { fileKind } from "./file-kinds";
import { ownGroups } from "./groups";
import { reviewOf } from "./methods/review";
import { rootsOf } from "./source/code-kinds";
import { moduleTree } from "./source/module-tree";
import { declarationsOf } from "./source/outlines";

export function groundwork(db: Db): (() => unknown)[] {
  const sources = indexedFiles(db).filter((file) => fileKind(file) === "source");
  const roots = allProjects(db).flatMap((project) => rootsOf(db, project));
  return [
    ...allProjects(db).map((project) => () => ownGroups(db, project)),
    ...sources.map((file) => () => declarationsOf(db, file)),
    ...roots.map(
      ({ root }) =>
        () =>
          moduleTree(db, root),
    ),
    ...roots
      .filter(({ kind }) => kind === "package")
      .map(
        ({ root }) =>
          () =>
            reviewOf(db, root),
      ),
  ];
}
