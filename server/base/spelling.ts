import { distance } from "fastest-levenshtein";
import { quote } from "./prose";

const plain = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");

function slips(a: string, b: string): number {
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  const swapped = a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2);
  return at >= 0 && swapped === b ? 1 : distance(a, b);
}

/** The candidate that `word` is probably a slip for: another case, and one wrong letter, or two in a long word. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let fewest = word.length >= 9 ? 3 : word.length >= 3 ? 2 : 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > 3) continue;
    const count = slips(plain(word), plain(candidate));
    if (count < fewest) [best, fewest] = [candidate, count];
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const meant = nearMiss(word, candidates);
  return meant === undefined ? "" : ` Did you mean ${quote(meant)}?`;
}
