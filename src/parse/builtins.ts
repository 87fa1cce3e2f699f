// The operands of a builtin, in the form that the grammar asks about.
import { findBuiltin } from "../operations/builtins.ts";

export interface BuiltinSignature {
  /** The letters of `Builtin.operands`, without the `;`. */
  parameters: string;
  required: number;
}

export function builtinSignature(name: string): BuiltinSignature | undefined {
  const letters = findBuiltin(name)?.operands;
  if (letters === undefined) return undefined;
  return { parameters: letters.replace(";", ""), required: letters.search(/[;_@]|$/) };
}
