import { diffLines } from "diff";
import type { TextEdit } from "./text";

/** The edits that turn `before` into `after`, each as short as whole words allow. */
export function editsBetween(before: string, after: string): TextEdit[] {
  const hunks: { start: number; removed: string; added: string }[] = [];
  let at = 0;
  for (const { added, removed, value } of diffLines(before, after)) {
    let hunk = hunks.at(-1);
    if (added || removed) {
      if (!hunk || hunk.start + hunk.removed.length !== at) hunks.push((hunk = { start: at, removed: "", added: "" }));
      hunk[added ? "added" : "removed"] += value;
    }
    if (!added) at += value.length;
  }
  return hunks.map(({ start, removed, added }) => {
    const [old, fresh] = [pieces(removed), pieces(added)];
    while (old.length > 0 && old.at(-1) === fresh.at(-1)) [old, fresh].forEach((side) => side.pop());
    let shared = 0;
    while (shared < old.length && old[shared] === fresh[shared]) shared++;
    const span = { start: start + old.slice(0, shared).join("").length, end: start + old.join("").length };
    return { span, text: fresh.slice(shared).join("") };
  });
}

/** Editors cannot place an edit inside a line end or a surrogate pair. */
const pieces = (text: string): string[] => text.match(/\r\n|\w+|[^]/gu) ?? [];
