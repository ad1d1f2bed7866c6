import { version } from "../../../package.json";
import type { Db } from "../../base/memo";
import type { Location } from "../../base/text";
import { RULES } from "../../rules/index";
import { placeOf, type Report } from "./report";

const LEVELS = { error: "error", warning: "warning", information: "note", hint: "note" };

/** In a SARIF message, square brackets start a link unless they are escaped. */
const messageOf = (text: string): object => ({ text: text.replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]") });

function physicalLocation(db: Db, location: Location): object {
  const { file, range } = placeOf(db, location);
  return {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: {
      startLine: range.start.line,
      startColumn: range.start.column,
      endLine: range.end.line,
      endColumn: range.end.column,
    },
  };
}

export function formatSarif(db: Db, { diagnostics }: Report): string {
  const rules = RULES.map(({ code, severity, manual }) => ({
    id: code,
    shortDescription: { text: manual.summary },
    fullDescription: { text: manual.details },
    help: { text: manual.fix },
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: rules.findIndex(({ id }) => id === diagnostic.code),
    level: LEVELS[diagnostic.severity],
    message: messageOf(diagnostic.message),
    locations: [{ physicalLocation: physicalLocation(db, diagnostic) }],
    relatedLocations: (diagnostic.related ?? []).map((related, id) => ({
      id,
      physicalLocation: physicalLocation(db, related),
      message: messageOf(related.message),
    })),
  }));
  const run = { tool: { driver: { name: "jlproj", version, rules } }, columnKind: "unicodeCodePoints", results };
  return JSON.stringify(
    { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] },
    undefined,
    2,
  );
}
