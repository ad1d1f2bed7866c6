import { registries } from "../../analysis/depot/registries";
import type { Db } from "../../base/memo";
import { compareVersions, formatVersion, type Version } from "../../pkg/version";
import { type Block, type Inline, paragraph, webTarget } from "../markup";

/** The newest release, any deprecation, and the repository. `heldBack` goes on from "The newest version is 2.0.0". */
export function registryFacts(
  db: Db,
  uuid: string,
  version: Version | undefined,
  heldBack: readonly Inline[] = [],
): Block[] {
  const newest = registries(db).newest(uuid);
  const { repo, deprecation } = registries(db).details(uuid) ?? {};
  const page = repo === undefined ? undefined : webTarget(repo);
  const facts: Block[] = [];
  if (newest && version && compareVersions(version, newest) >= 0)
    facts.push(paragraph("No newer version is registered."));
  else if (newest) facts.push(paragraph("The newest version is ", { strong: formatVersion(newest) }, ...heldBack, "."));
  if (deprecation) {
    const { reason, alternative } = deprecation;
    facts.push(
      paragraph(
        { strong: "Deprecated" },
        reason ? `: ${reason.replace(/\.?$/, ".")}` : ".",
        ...(alternative ? [" Use ", { code: alternative }, " instead."] : []),
      ),
    );
  }
  if (page && "url" in page) facts.push(paragraph({ link: page.url.replace("https://", ""), to: page }));
  return facts;
}
