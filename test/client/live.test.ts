import { setImmediate as settle } from "node:timers/promises";
import { expect, test } from "vitest";
import { live } from "../../client/live";

function start() {
  const [questions, shown, failures] = [[], [], []];
  const refresh = live(
    () => new Promise((resolve, reject) => questions.push({ resolve, reject })),
    (value) => shown.push(value),
    (error) => failures.push(error),
  );
  return { refresh, questions, shown, failures };
}

test("changes that come during a question lead to one more", async () => {
  const { refresh, questions, shown } = start();
  for (let i = 0; i < 5; i++) refresh();
  expect(questions).toHaveLength(1);
  questions[0].resolve("old");
  await settle();
  questions[1].resolve("new");
  await settle();
  expect(questions).toHaveLength(2);
  expect(shown).toEqual(["old", "new"]);
});

test("an equal answer is not shown again, and a failure does not stop later ones", async () => {
  const { refresh, questions, shown, failures } = start();
  for (const [outcome, value] of [
    ["resolve", [1]],
    ["resolve", [1]],
    ["reject", "gone"],
    ["resolve", [2]],
  ]) {
    refresh();
    questions.at(-1)[outcome](value);
    await settle();
  }
  expect(shown).toEqual([[1], [2]]);
  expect(failures).toEqual(["gone"]);
});
