// `pl2js/interpreter`: what an application needs of pl2js at run time, without the compiler's API.
export { PerlError } from "../../runtime/interop/perl-error.ts";
export { InterpreterError } from "./errors.ts";
export { Interpreter } from "./interpreter.ts";
export type * from "./types.ts";
