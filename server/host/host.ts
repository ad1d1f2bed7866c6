import { homedir } from "node:os";
import { resolve } from "node:path";
import { fileSource } from "../analysis/files";
import { faultLog, machine } from "../analysis/inputs";
import { Db } from "../base/memo";
import { normalize } from "../base/paths";
import { Buffers } from "./buffers";
import { disk } from "./disk";

export interface Host {
  readonly db: Db;
  readonly buffers: Buffers;
}

/** A path of this system, relative to the working directory or absolute, as the analysis writes it. */
export const toPath = (native: string): string => normalize(resolve(native));

/** An analysis of this machine's disk, with nothing open yet. */
export function createHost(log: (message: string) => void): Host {
  const db = new Db();
  const buffers = new Buffers(db, disk);
  fileSource.set(db, buffers);
  machine.set(db, { home: toPath(homedir()), variables: process.env, isWindows: process.platform === "win32" });
  faultLog.set(db, (what, error) => log(`${what}: ${error instanceof Error ? error.stack : String(error)}`));
  return { db, buffers };
}
