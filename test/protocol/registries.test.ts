import { expect, test } from "vitest";
import { plus, registry } from "../support/depot";
import { startEditor } from "../support/lsp-client";
import { scratch } from "../support/scratch";

const PATIENT = { timeout: 30_000, interval: 100 };
const CLASHING = {
  Left: { "1.0.0": { Shared: "1" } },
  Right: { "1.0.0": { Shared: "2" } },
  Shared: { "1.0.0": {}, "2.0.0": {} },
};

test("a verdict arrives by itself, and goes when the registry gets a release that mends it", async () => {
  const space = scratch(plus("\n#> Project.toml\n[deps]\n@dep Left\n@dep Right", registry(CLASHING)));
  const editor = await startEditor(space);
  await expect.poll(() => editor.alarms("Project.toml"), PATIENT).toEqual(["unsatisfiable", "unsatisfiable"]);

  // The watcher may not be ready yet, so the update is repeated, with pauses long enough to settle.
  const updated = registry({ ...CLASHING, Left: { ...CLASHING.Left, "1.1.0": { Shared: "2" } } });
  const afterUpdate = () => {
    for (const [path, text] of Object.entries(updated)) space.write(path, text);
    return editor.alarms("Project.toml");
  };
  await expect.poll(afterUpdate, { ...PATIENT, interval: 2000 }).toEqual([]);
  expect(editor.messages).toEqual([]);
});
