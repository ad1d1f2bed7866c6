/** What the common macros do to the names in their arguments. */

type MacroEffect =
  /** Runs them as they are. */
  | "plain"
  /** Runs them in a local scope. */
  | "scope"
  /** Runs them in a new module. */
  | "module"
  /** Binds nothing here, and may not run them, or expects them to fail. */
  | "lenient"
  /** Quotes them, apart from what is interpolated. */
  | "quote"
  /** May bind any name in them, and give it any meaning. */
  | "unknown";

const MACROS: Readonly<Record<Exclude<MacroEffect, "unknown">, string>> = {
  plain:
    "inline noinline inbounds propagate_inbounds boundscheck simd fastmath views view . __dot__ static generated " +
    "assume_effects constprop pure nospecialize specialize nospecializeinfer kwdef assert show time timev timed " +
    "showtime elapsed allocated allocations preserve something coalesce muladd stable unstable evalpoly " +
    "invokelatest sync timeit timeit_debug allowscalar ignore_derivatives turbo tturbo",
  scope:
    "test testset inferred test_nowarn test_warn test_logs test_deprecated info warn error debug async spawn " +
    "task threads lock printf sprintf setup_workload compile_workload " +
    "argcheck suppress suppress_out suppress_err showprogress batch distributed",
  module: "safetestset testitem testmodule",
  lenient: "test_throws test_broken test_skip isdefined doc benchmark benchmarkable btime belapsed ballocated",
  quote: "eval macroexpand macroexpand1 label goto",
};

const EFFECTS = new Map<string, MacroEffect>(
  Object.entries(MACROS).flatMap(([effect, names]) =>
    names.split(" ").map((name) => [`@${name}`, effect as MacroEffect] as const),
  ),
);

/** By a macro's last name, with its `@`. */
export const macroEffect = (name: string): MacroEffect => EFFECTS.get(name) ?? "unknown";
