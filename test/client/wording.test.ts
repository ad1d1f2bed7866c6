import { expect, test } from "vitest";
import { projectDescription, projectLabel, projectTooltip, statusText, statusTooltip } from "../../client/wording";

const showPath = (uri) => uri.replace("file:///r/", "");
const docs = {
  project: "file:///r/docs/Project.toml",
  manifest: "file:///r/Manifest.toml",
  main: "file:///r/Project.toml",
  relation: "workspace",
  label: "docs",
};
const environment = {
  ...docs,
  reason: "The nearest project is `docs`.",
  loadPath: [docs.project, "@stdlib"],
  mainLabel: "Orrery",
  pinned: false,
  pinnable: true,
  juliaVersion: "1.12",
};
const summary = {
  ...docs,
  version: null,
  declared: true,
  localDependencies: [],
  extensions: [],
  errors: 0,
  warnings: 0,
};

test.each([
  [{}, undefined, "$(package) docs · Orrery"],
  [{ label: "lib/Orrery/docs" }, undefined, "$(package) docs · Orrery"],
  [{ pinned: true }, undefined, "$(pinned) docs · Orrery"],
  [{ label: "Orrery", mainLabel: null }, "/r/docs", "$(package) Orrery ≠ Julia env"],
  [{ label: null, mainLabel: null }, undefined, "$(package) No environment"],
  [{ label: "$(alert)" }, undefined, "$(package) $\u200b(alert) · Orrery"],
])("the status item for %j", (changes, differing, expected) => {
  expect(statusText({ ...environment, ...changes }, differing)).toBe(expected);
});

test("the tooltip says why, and names the manifest", () => {
  expect(statusTooltip(environment, showPath).split("\n")).toEqual([
    "**docs**: a workspace member of ` Orrery `",
    "",
    "The nearest project is ` docs `\\.",
    "",
    "- Project: ` docs/Project.toml `",
    "- Manifest: ` Manifest.toml `",
    "- Also loads from: ` @stdlib `",
    "- Julia: 1\\.12",
    "",
    "Click to choose another environment for this file.",
  ]);
});

test("the tooltip names the Julia extension's environment, and a folder's name stays text", () => {
  const tooltip = statusTooltip({ ...environment, label: "[a](b)", manifest: null }, showPath, "/r");
  expect(tooltip).toContain("**\\[a\\]\\(b\\)**");
  expect(tooltip).toContain("Manifest: none yet");
  expect(tooltip).toContain("The Julia extension runs code in ` /r `.");
});

test.each([
  ["lib/Frames/test/qa", { path: "lib/Frames" }, "test/qa"],
  ["lib/Frames2/test", { path: "lib/Frames" }, "lib/Frames2/test"],
  ["docs", undefined, "docs"],
])("the row for %s under %j", (label, main, expected) => {
  expect(projectLabel({ label }, main)).toBe(expected);
});

test("a project's row gives its problems before its relation and version", () => {
  expect(projectDescription(summary, false)).toBe("member");
  expect(projectDescription({ ...summary, errors: 2, warnings: 1, version: "0.2.1" }, true)).toBe(
    "active · 2 errors · 1 warning · member · v0.2.1",
  );
});

test("a project's tooltip says when its tie is inferred", () => {
  const all = [{ project: docs.main, label: "Orrery" }];
  const project = { ...summary, relation: "dependent", declared: false, localDependencies: [docs.main] };
  expect(projectTooltip(project, all, showPath).split("\n")).toEqual([
    "**docs**: depends on ` Orrery ` (inferred)",
    "",
    "- Project: ` docs/Project.toml `",
    "- Manifest: ` Manifest.toml `",
    "- Local dependencies: ` Orrery `",
  ]);
});
