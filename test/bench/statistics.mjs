export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];

export const median = (values) => percentile(values, 0.5);

export async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** The results of `action`, run `count` times one after the other. */
export async function repeat(count, action) {
  const results = [];
  for (let index = 0; index < count; index++) results.push(await action(index));
  return results;
}
