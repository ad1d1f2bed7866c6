import { buf as crc32c } from "crc-32/crc32c";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** The names that a version's folder may have under `packages/Name` in a depot: today's, then Julia 1.0's. */
export function slugsOf(uuid: string, tree: string): [string, string] {
  const bytes = Buffer.concat([Buffer.from(uuid.replaceAll("-", ""), "hex").reverse(), Buffer.from(tree, "hex")]);
  const sum = crc32c(bytes) >>> 0;
  const slug = [0, 1, 2, 3, 4].map((place) => DIGITS[Math.floor(sum / 62 ** place) % 62]).join("");
  return [slug, slug.slice(0, 4)];
}
