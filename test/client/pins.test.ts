import { expect, test } from "vitest";
import { readPins, storePin } from "../../client/pins";

const storage = (state) => ({
  get: (key) => state[key],
  update: async (key, value) => void (state[key] = JSON.parse(JSON.stringify(value))),
});

// Users have this on disk. When the format changes, add a case and leave this one.
test("reads the pins that release 0.1 stored", () => {
  const state = JSON.parse('{"pins.v1":{"file:///r/run.jl":"file:///r/docs/Project.toml"}}');
  expect(readPins(storage(state))).toEqual({ "file:///r/run.jl": "file:///r/docs/Project.toml" });
});

test("stores, replaces and removes a pin, and leaves a later release's alone", async () => {
  const state = { "pins.v2": ["unknown"] };
  await storePin(storage(state), "file:///a.jl", "file:///A/Project.toml");
  await storePin(storage(state), "file:///b.jl", "file:///A/Project.toml");
  await storePin(storage(state), "file:///b.jl", "file:///B/Project.toml");
  await storePin(storage(state), "file:///a.jl", null);
  expect(state).toEqual({ "pins.v1": { "file:///b.jl": "file:///B/Project.toml" }, "pins.v2": ["unknown"] });
});

test.each([undefined, null, "text", ["file:///A/Project.toml"], { "file:///a.jl": 3 }])(
  "%j holds no pins",
  (stored) => {
    expect(readPins(storage({ "pins.v1": stored }))).toEqual({});
  },
);
