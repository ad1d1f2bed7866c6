/**
 * The index of a packed registry: its files in buckets that are compressed one by one, so that a look-up inflates
 * kilobytes. The layout is a SHA-1 of the rest, the end offset of each bucket, and the buckets.
 */
import { createHash } from "node:crypto";
import { setImmediate as breathe } from "node:timers/promises";
import { promisify } from "node:util";
import { constants, deflateRaw, inflateRawSync } from "node:zlib";
import type { RegistryFiles } from "../pkg/registry";

/** Part of each cache file's name. Raise it when the layout changes. */
export const INDEX_FORMAT = 1;

const BUCKETS = 2048;
const DIGEST_BYTES = 20;
const HEADER_BYTES = DIGEST_BYTES + 4 * BUCKETS;
/** Between paths and texts. TOML cannot hold it. */
const SEPARATOR = "\0";

/** Goes by the folder, to keep a package's files together. The large files at the root have a bucket to themselves. */
function bucketOf(path: string): number {
  const end = path.lastIndexOf("/");
  let hash = 0;
  for (let at = 0; at < end; at++) hash = (hash * 31 + path.charCodeAt(at)) >>> 0;
  return end < 0 ? 0 : 1 + (hash % (BUCKETS - 1));
}

const SLICE_BYTES = 1 << 20;

async function digestOf(index: Buffer): Promise<Buffer> {
  const hash = createHash("sha1");
  for (let at = DIGEST_BYTES; at < index.length; at += SLICE_BYTES) {
    hash.update(index.subarray(at, at + SLICE_BYTES));
    await breathe();
  }
  return hash.digest();
}

export class IndexBuilder {
  private readonly buckets = Array.from({ length: BUCKETS }, (): string[] => []);

  add(path: string, text: string): void {
    // Hashes are most of a registry's bytes and of the time to parse it, and nothing here uses them.
    const kept = path.endsWith("/Versions.toml") ? text.replace(/^[ \t]*[\w-]+-sha\d+ = "\w+"\r?\n/gm, "") : text;
    this.buckets[bucketOf(path)]?.push(path, kept.replaceAll(SEPARATOR, "\x01"));
  }

  async finish(): Promise<Buffer> {
    const header = Buffer.alloc(HEADER_BYTES);
    const parts = [header];
    let end = HEADER_BYTES;
    for (const [number, bucket] of this.buckets.entries()) {
      const text = bucket.splice(0).join(SEPARATOR);
      // The list of packages is read at every start, so it is only stored.
      const options = { level: number === 0 ? constants.Z_NO_COMPRESSION : constants.Z_DEFAULT_COMPRESSION };
      const part = text === "" ? Buffer.alloc(0) : Buffer.from(await promisify(deflateRaw)(text, options));
      parts.push(part);
      header.writeUInt32LE((end += part.length), DIGEST_BYTES + 4 * number);
    }
    const index = Buffer.concat(parts);
    index.set(await digestOf(index));
    return index;
  }
}

export const isIntact = async (index: Buffer): Promise<boolean> =>
  index.length >= HEADER_BYTES && (await digestOf(index)).equals(index.subarray(0, DIGEST_BYTES));

/** The files of an intact index. */
export function indexedFiles(index: Buffer): RegistryFiles {
  const endOf = (number: number): number => (number < 0 ? HEADER_BYTES : index.readUInt32LE(DIGEST_BYTES + 4 * number));
  let open = { number: -1, items: [] as string[] };
  return (path) => {
    const number = bucketOf(path);
    if (open.number !== number) {
      const part = index.subarray(endOf(number - 1), endOf(number));
      open = { number, items: part.length > 0 ? inflateRawSync(part).toString().split(SEPARATOR) : [] };
    }
    const at = open.items.findLastIndex((item, position) => position % 2 === 0 && item === path);
    return at < 0 ? undefined : open.items[at + 1];
  };
}
