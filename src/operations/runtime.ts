// The names that compiled code may import. They come from the runtime's own declarations, so a wrong
// name or a wrong number of arguments in the compiler is an error of the type checker.
import type * as wholeRuntime from "../../runtime/index.ts";
import type * as runtime from "../../runtime/v2.ts";

type Runtime = typeof runtime;

export type RuntimeName = keyof Runtime;

export type RuntimeFunction = {
  [Name in RuntimeName]: Runtime[Name] extends (...args: never[]) => unknown ? Name : never;
}[RuntimeName];

type Each<Tuple extends readonly unknown[], Item> = { [Index in keyof Tuple]: Item };

/** An `Item` for each parameter of a function of the runtime. */
export type ArgumentsOf<Name extends RuntimeFunction, Item> = Name extends unknown
  ? Each<Parameters<Runtime[Name]>, Item>
  : never;

/** Code that is run at once is given the whole runtime, and may use more of it than is public. */
type Whole = typeof wholeRuntime;

export type InternalName = keyof Whole;

export type InternalFunction = {
  [Name in InternalName]: Whole[Name] extends (...args: never[]) => unknown ? Name : never;
}[InternalName];

export type InternalArguments<Name extends InternalFunction, Item> = Each<
  Parameters<Whole[Name]>,
  Item
>;
