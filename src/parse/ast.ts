/**
 * The tree the parser builds. It records meaning, not spelling: `$x->[0]` and `$$x[0]` are one shape,
 * `unless` is an `If`, defaults are filled in, prototypes are applied and names are resolved.
 */
import type { Expression, PatternCode, PatternText } from "./ast/expressions.ts";
import type { Block, Program, Statement } from "./ast/statements.ts";

export type * from "./ast/common.ts";
export type * from "./ast/expressions.ts";
export type * from "./ast/statements.ts";

export type Node = Expression | Statement | Block | Program | PatternText | PatternCode;
