import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { UserError } from "../base/user-error";
import { BOM, decode, hasBom } from "./decode";
import { errorCode } from "./disk";

export interface Rewrite {
  readonly file: string;
  /** The text that the change was made to. Absent for a new file. */
  readonly before: string | undefined;
  readonly after: string;
}

interface Staged {
  readonly target: string;
  readonly temporary: string;
}

/** Writes the new text beside the file, or beside what it links to, with the same mode and byte-order mark. */
function stage({ file, before, after }: Rewrite, staged: Staged[]): void {
  const old = existsSync(file) ? readFileSync(file) : undefined;
  const content = old && decode(old);
  if (content ? content.kind !== "text" || content.text !== before : before !== undefined) {
    throw new UserError(`${file} changed since it was read, so no file was written`);
  }
  const target = old ? realpathSync(file) : file;
  if (old) accessSync(target, constants.W_OK);
  mkdirSync(dirname(target), { recursive: true });
  const temporary = `${target}.jlproj-${process.pid}-${staged.length}`;
  staged.push({ target, temporary });
  writeFileSync(temporary, Buffer.concat([...(old && hasBom(old) ? [BOM] : []), Buffer.from(after)]), { flag: "wx" });
  if (old) chmodSync(temporary, statSync(target).mode);
}

/** Replaces each file atomically, and none unless all are ready to be replaced. */
export function writeAll(rewrites: readonly Rewrite[]): void {
  const staged: Staged[] = [];
  try {
    for (const rewrite of rewrites) {
      try {
        stage(rewrite, staged);
      } catch (error) {
        throw error instanceof UserError
          ? error
          : new UserError(`cannot write ${rewrite.file} (${errorCode(error)}), so no file was written`);
      }
    }
    for (const { target, temporary } of staged) renameSync(temporary, target);
  } finally {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
  }
}
