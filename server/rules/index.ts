import type { Rule } from "./rule";

/** In the order of the manual. */
export const RULES: readonly Rule[] = [];
