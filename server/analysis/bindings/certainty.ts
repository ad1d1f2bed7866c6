/** Whether one statement is sure to have run when another does. */
import equal from "fast-deep-equal/es6";
import type { Version } from "../../pkg/version";
import { type Guard, holds } from "../source/guards";
import type { Context } from "../source/tree";

/** Julia runs it as it is written, while loading, and a failure is not caught. */
export const isPlain = ({ inTry, inFunction, underUnknownMacro }: Context): boolean =>
  !inTry && !inFunction && !underUnknownMacro;

/** Like `holds`, for code that is itself under `given`. */
export function holdsGiven(guard: Guard, given: Guard, julia: Version): boolean | undefined {
  const rest = guard.filter((condition) => !given.some((other) => equal(condition, other)));
  return holds(rest, julia) ?? (holds([...rest, ...given], julia) === false ? false : undefined);
}
