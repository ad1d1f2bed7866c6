/** Reads a `.tar.gz` or `.tar.zst` registry as a stream, so that neither memory nor the event loop holds all of it. */
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { setImmediate as breathe } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import { Decompress } from "fzstd";
import { extract } from "tar-stream";

const CHUNK_BYTES = 1 << 15;
/** General's files take under 40 MB. Past this the archive is something else, and would exhaust memory. */
const MOST_TEXT_BYTES = 160 << 20;

async function* unzstd(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  const blocks: Buffer[] = [];
  const decoder = new Decompress((block) => blocks.push(Buffer.from(block)));
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES / 8) {
      decoder.push(chunk.subarray(at, at + CHUNK_BYTES / 8));
      if (blocks.length > 0) await breathe();
      yield* blocks.splice(0);
    }
  }
  decoder.push(new Uint8Array(), true);
  yield* blocks;
}

/** Calls `onFile` for each TOML file, and `onRead` with the archive's bytes read so far. Rejects if it is damaged. */
export async function readArchive(
  archive: string,
  onFile: (path: string, text: string) => void,
  onRead: (bytes: number) => void,
): Promise<void> {
  const source = createReadStream(archive, { highWaterMark: CHUNK_BYTES });
  const entries = extract();
  let textBytes = 0;
  entries.on("entry", ({ name, type, size = 0 }, content, next) => {
    const wanted = type === "file" && name.endsWith(".toml");
    if (wanted) textBytes += size;
    const chunks: Buffer[] = [];
    // The pipeline reports the same error.
    content.on("error", () => undefined);
    if (textBytes > MOST_TEXT_BYTES) return next(new Error("it is too large"));
    content.on("data", (chunk) => wanted && chunks.push(chunk as Buffer));
    content.on("end", () => {
      if (wanted) onFile(name.replace(/^\.\//, ""), Buffer.concat(chunks).toString());
      onRead(source.bytesRead);
      next();
    });
  });
  const sink = entries as unknown as NodeJS.WritableStream;
  if (archive.endsWith(".zst")) await pipeline(source, unzstd, sink);
  else await pipeline(source, createGunzip({ chunkSize: 4 * CHUNK_BYTES }), sink);
}
