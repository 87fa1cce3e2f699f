// "Use of uninitialized value $x in addition (+)". The name comes from a table that the compiler
// writes for each region: a row for each operation, with fields such as "12:0 $x" (line, operand
// and name) after its name, split by tabs.
import { str } from "./convert.ts";
import { PerlArray } from "./index.ts";
import { placeAt, type Pragmas } from "./position.ts";
import { state } from "./state.ts";
import { fromChars } from "./text.ts";
import { isWarningEnabled, warnIf } from "./warnings.ts";

/** In a name, stands for a subscript that is known only at run time. */
export const SUBSCRIPT_MARK = "?";

/** How far along the operands to look for an array. */
const MOST_NAMED = 20;

const tables = /* @__PURE__ */ new WeakMap<Pragmas, Map<string, string>>();

function tableOf(pragmas: Pragmas): Map<string, string> {
  let table = tables.get(pragmas);
  if (table === undefined) {
    table = new Map();
    const rows = typeof pragmas.operands === "function" ? pragmas.operands() : pragmas.operands;
    for (const row of rows?.split("\n") ?? []) {
      const [op, ...fields] = row.split("\t");
      for (const field of fields) {
        const at = field.indexOf(" ");
        table.set(`${op}\t${field.slice(0, at)}`, field.slice(at + 1));
      }
    }
    tables.set(pragmas, table);
  }
  return table;
}

/** An array that is the last operand stands for its elements. */
function elementOfList(
  nameOf: (operand: number) => string | undefined,
  operand: number,
): string | undefined {
  for (let start = Math.min(operand, MOST_NAMED); start >= 0; start--) {
    const name = nameOf(start);
    if (name?.[0] === "@") return `$${name.slice(1)}[${operand - start}]`;
  }
  return undefined;
}

function withSubscript(name: string): string {
  if (name.at(-2) !== SUBSCRIPT_MARK) return name;
  const subscript = str(state.missingSubscript);
  return name.endsWith("]")
    ? `${name.slice(0, -2)}${subscript}]`
    : `${name.slice(0, -2)}"${subscript}"}`;
}

function operandName(op: string, operand: number): string | undefined {
  const { pragmas, line } = placeAt();
  const nameOf = (index: number): string | undefined =>
    tableOf(pragmas).get(`${op}\t${line}:${index}`) || undefined;
  const name = nameOf(operand);
  if (name === undefined || name[0] === "@") return elementOfList(nameOf, operand);
  if (name[0] !== "!") return withSubscript(name);
  // This element is named only if it exists.
  const element = withSubscript(name.slice(1));
  const [, index, key] = /(?:\[(.*)\]|\{"(.*)"\})$/s.exec(element)!;
  // The last element found missing may be the other operand.
  if (state.missingFrom instanceof PerlArray !== (index !== undefined)) return undefined;
  return state.missingFrom?.exists(index === undefined ? fromChars(key) : parseInt(index) || 0)
    ? element
    : undefined;
}

/** `operand` counts the operation's operands from 0, in source order. */
export function warnUninitialized(op: string, operand: number = 0): void {
  if (!isWarningEnabled("uninitialized")) return;
  const name = operandName(op, operand);
  warnIf(
    "uninitialized",
    `Use of uninitialized value${name === undefined ? "" : ` ${name}`} in ${op}`,
  );
}

/** Whether a position is within a loop that does not catch `next` and `last`. The table lists those. */
export function isInPlainLoop(position: number): boolean {
  const { pragmas, line } = placeAt(position);
  return [...tableOf(pragmas).keys()].some((key) => {
    const lines = /^loop\t(\d+):(\d+)$/.exec(key);
    return lines !== null && line >= Number(lines[1]) && line <= Number(lines[2]);
  });
}
