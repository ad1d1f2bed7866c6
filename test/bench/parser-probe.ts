// Prints the declaration parser's speed in MB/s, for each of several passes over the Julia files named on standard input.
import { readFileSync } from "node:fs";
import { readOutline } from "../../server/julia/outline";

const texts = JSON.parse(readFileSync(0, "utf8")).map((file) => readFileSync(file, "utf8"));
const bytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
const speeds = Array.from({ length: 11 }, () => {
  const start = performance.now();
  for (const text of texts) readOutline(text);
  return bytes / 1000 / (performance.now() - start);
});
console.log(JSON.stringify(speeds));
