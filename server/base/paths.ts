/**
 * Paths inside the analysis are absolute, use `/`, and end in none: `/repo/docs`, `c:/repo/docs` or `//host/share/docs`.
 * The host converts at the edge, so the same code and tests serve every system.
 */
import { posix } from "node:path";

const ROOT = /^(?:[a-z]:\/|\/\/[^/]+\/[^/]+\/?|\/)/i;

export const isAbsolute = (path: string): boolean => /^(?:[a-z]:)?[/\\]/i.test(path);

/** Whether an absolute path is one of Windows, where `\` separates too. */
const isWindowsPath = (path: string): boolean => /^(?:[a-z]:[/\\]|\\\\|\/\/)/i.test(path);

/** The canonical form of an absolute path. */
export function normalize(path: string): string {
  if (isWindowsPath(path)) path = path.replaceAll("\\", "/").replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
  const root = ROOT.exec(path)?.[0] ?? "/";
  const rest = posix.normalize(`/${path.slice(root.length)}`).replace(/\/$/, "");
  if (root.startsWith("//")) return root.replace(/\/$/, "") + rest;
  return root + rest.slice(1);
}

/** The entry `name` of a directory. */
export const child = (dir: string, name: string): string => (dir.endsWith("/") ? dir + name : `${dir}/${name}`);

/** Follows each of `paths`, relative or absolute, from `dir`. */
export function resolve(dir: string, ...paths: readonly string[]): string {
  return paths.reduce((from, path) => normalize(isAbsolute(path) ? path : child(from, path)), dir);
}

/** The directory above. A root is its own. */
export function dirname(path: string): string {
  if (path[0] === "/" && path[1] !== "/") return path.slice(0, path.lastIndexOf("/") || 1);
  const rootLength = ROOT.exec(path)?.[0].length ?? 0;
  const dir = path.slice(0, Math.max(path.lastIndexOf("/"), rootLength));
  return dir.startsWith("//") ? dir.replace(/\/$/, "") : dir;
}

export const basename = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** `dir` and each directory above it, nearest first. */
export function ancestors(dir: string): string[] {
  const found = [dir];
  for (let up = dirname(dir); up !== dir; dir = up, up = dirname(up)) found.push(up);
  return found;
}

/** Whether `path` is `dir` or lies under it. */
export const isWithin = (dir: string, path: string): boolean =>
  path.startsWith(dir) && (path.length === dir.length || path[dir.length] === "/" || dir.endsWith("/"));

/** The way from `dir` to `path`: `.` if they are the same, and `path` itself if it is on another drive. */
export function relative(dir: string, path: string): string {
  if (ROOT.exec(child(dir, ""))?.[0] !== ROOT.exec(child(path, ""))?.[0]) return path;
  return posix.relative(`/${dir}`, `/${path}`) || ".";
}
