/** The keys of a project file, for hover and completion. Code goes in backticks. */

export interface KeyDoc {
  readonly key: string;
  readonly text: string;
  /** What follows the `=`, with `‸` for the cursor. Absent for a section. */
  readonly value?: string;
}

export const PROJECT_KEYS: readonly KeyDoc[] = [
  {
    key: "name",
    value: '"‸"',
    text: "The name of the package, and of its module. With `uuid`, it makes this project a package.",
  },
  { key: "uuid", value: '"‸"', text: "The identity of the package. It is made once and never changes." },
  {
    key: "version",
    value: '"0.1.0‸"',
    text: "The package's version. A breaking release raises the first part that is not zero.",
  },
  {
    key: "authors",
    value: '["‸"]',
    text: "A list of strings, or of tables with a name and other details. Pkg does not act on it.",
  },
  { key: "entryfile", value: '"‸"', text: "The file that defines the package's module, if it is not `src/Name.jl`." },
  { key: "manifest", value: '"‸"', text: "The path of a manifest to use instead of the one beside this file." },
  {
    key: "readonly",
    value: "true",
    text: "If `true`, Pkg refuses to change this environment, and jlproj offers no edits to it.",
  },
  {
    key: "deps",
    text: "The packages that this project's code can load, each with its UUID. A package must list standard libraries too.",
  },
  {
    key: "weakdeps",
    text: "Packages that only extensions load. Pkg does not install them, but their bounds hold when something else does. From Julia 1.9.",
  },
  {
    key: "extensions",
    text: "From each extension to its triggers. Julia loads `ext/Name.jl` once the package and all the triggers are loaded. From Julia 1.9; older versions ignore it.",
  },
  {
    key: "compat",
    text: 'The versions that each dependency, and `julia`, may have. `"1.2"` means 1.2 up to the next breaking release, and a comma adds alternatives.',
  },
  {
    key: "sources",
    text: "Where to get a dependency instead of a registry: a `path`, or a `url`. From Julia 1.11; older versions ignore it.",
  },
  {
    key: "workspace",
    text: "Projects that are resolved with this one, into its manifest. Their bounds are intersected, but they do not inherit `[deps]`. From Julia 1.12; older versions ignore it.",
  },
  { key: "extras", text: "Packages that only a target uses, each with its UUID." },
  {
    key: "targets",
    text: "The names from `[extras]` or `[weakdeps]` that `test` and `build` get beside the package's own dependencies.",
  },
  {
    key: "apps",
    text: "Commands that `Pkg.Apps` installs, each running the `@main` of the package or of a `submodule`. From Julia 1.12.",
  },
  {
    key: "syntax",
    text: "The version of Julia's syntax that the package is written in. Older versions of Julia ignore it.",
  },
  {
    key: "api-compat",
    text: 'Bounds on the separately versioned parts of a dependency, such as `"Package.Internals" = "3"`. jlproj checks them; Pkg does not.',
  },
];

/** By the section that they are in. Those of `sources` are inside each entry. */
export const NESTED_KEYS: ReadonlyMap<unknown, readonly KeyDoc[]> = new Map([
  [
    "workspace",
    [
      {
        key: "projects",
        value: '["‸"]',
        text: "The folders of the members, from this one. They are paths, not patterns.",
      },
    ],
  ],
  [
    "targets",
    [
      {
        key: "test",
        value: '["‸"]',
        text: "What `Pkg.test` adds to the package and its dependencies. It is ignored if `test/Project.toml` exists.",
      },
      { key: "build", value: '["‸"]', text: "What `deps/build.jl` can load beside the package's dependencies." },
    ],
  ],
  [
    "sources",
    [
      { key: "path", value: '"‸"', text: "The package's folder, from this project's. It excludes `url` and `rev`." },
      { key: "url", value: '"‸"', text: "The Git repository that holds the package." },
      { key: "rev", value: '"‸"', text: "The branch, tag or commit to use." },
      { key: "subdir", value: '"‸"', text: "The package's folder within the repository." },
    ],
  ],
]);
