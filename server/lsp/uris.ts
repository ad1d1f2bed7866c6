import { URI } from "vscode-uri";
import { normalize } from "../base/paths";

/** The path of a `file:` URI, however it spells the drive and its colon. */
export function pathOfUri(uri: string): string | undefined {
  if (!/^file:/i.test(uri)) return undefined;
  const { authority, path } = URI.parse(uri);
  if (authority !== "" && authority !== "localhost") return normalize(`//${authority}${path}`);
  return normalize(path.replace(/^\/([a-z]:)(\/|$)/i, "$1/"));
}

export const uriOfPath = (path: string): string => URI.file(path).toString();
