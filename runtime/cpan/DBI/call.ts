// One call of a method through DBI's dispatcher, and the lines that trace it.
import {
  type Code,
  LIST,
  PerlArray,
  PerlHash,
  type Slot,
  str,
  truthy,
  type Value,
  valueOf,
  type Want,
} from "../../core/index.ts";
import { addressOf, FLAG, type Handle, isExiting } from "./handle.ts";
import { internalBytes, neat, neatLimit } from "./neat.ts";
import { log, whereCalled } from "./trace.ts";

/** The bits of a method's `O` in `_install_method`. */
export const OPTION = {
  redirects: 0x2,
  keepsError: 0x4,
  keepsErrorIfNested: 0x8,
  copiesStatementUp: 0x40,
  endsWork: 0x80,
  isStub: 0x100,
  clearsStatement: 0x200,
  isUnrelatedToStatement: 0x400,
  mayBeMissing: 0x800,
  executes: 0x1000,
  showsStatement: 0x2000,
  hidesValues: 0x4000,
  isFactory: 0x8000,
  clearsCachedKids: 0x10000,
} as const;

export interface InstalledMethod {
  readonly name: string;
  readonly options: number;
  /** The least level that traces it, and flags that do so at any level. */
  readonly traceSetting: number;
  /** The place of a password among the arguments. */
  readonly hiddenArgument: number;
  readonly usage?: { least: number; most: number; text: string };
}

export interface Call {
  readonly method: InstalledMethod;
  /** Differs from the method's for `func`. */
  name: string;
  readonly handle: Handle;
  /** The outer hash, or the inner one where a driver calls its own method. */
  readonly invocant: PerlHash;
  /** The arguments, starting with the inner hash. */
  readonly items: Slot[];
  readonly want: Want;
  level: number;
  isNested: boolean;
  /** The driver's method or the callback that answered. */
  code: Code | undefined;
  isFromCache: boolean;
}

function margin({ callDepth }: Handle): string {
  if (callDepth > 1) return String(callDepth - 1);
  return isExiting() ? "!" : " ";
}

export function severityOf(err: Value): string {
  if (truthy(err)) return "ERROR";
  return str(err) === "" ? "info" : "warn";
}

export function traceEntry({ handle, name, code, invocant, items, method }: Call): void {
  const { implementor, inner } = handle;
  const origin = code && code.packageName !== implementor.name ? `in ${code.packageName} ` : "";
  const shown = items.map((item, index) =>
    index === method.hiddenArgument ? " ****" : ` ${neat(valueOf(item))}`,
  );
  const self = `${internalBytes(invocant)}~${invocant === inner ? "INNER" : addressOf(inner)}`;
  log(
    `${margin(handle)}   -> ${name} ${origin}for ${implementor.name} (${self}${shown.slice(1).join("")})\n`,
  );
}

function describeResult(value: Value): string {
  if (value instanceof PerlHash && value.stash === undefined)
    return ` ${neat(value)}${value.size}keys`;
  if (!(value instanceof PerlArray)) return ` ${neat(value)}`;
  const most = Math.max(Math.floor(neatLimit() / 10), 39) + 1;
  const values = value.values();
  const shown = values.length > most + 1 ? values.slice(0, most) : values;
  const rest = shown === values ? "" : ` ... ${values.length - most} others skipped`;
  return ` [${shown.map((each) => ` ${neat(each)}`).join("")}${rest} ]`;
}

export function traceReturn(call: Call, results: Value[], isNewError: boolean): void {
  const { handle, name, items, level, isFromCache } = call;
  const row = handle.type === "st" && name.startsWith("fetch") ? handle.rowCount : 0;
  // Only the first row and the end are worth a line, below the highest levels.
  if (row >= 2 && level <= 4 && results[0] !== undefined) return;
  const err = handle.err.get();
  if (err !== undefined)
    log(
      `    ${isNewError ? "!!" : "  "} ${severityOf(err)}: ${neat(err)} ${neat(handle.errstr.get())} (err#${handle.errorCount})\n`,
    );
  const taint = handle.has(FLAG.TaintIn | FLAG.TaintOut) ? "T" : " ";
  let line = `${margin(handle)}${taint}  <${isFromCache ? ">" : "-"} ${name}`;
  const shown = (name === "DESTROY" ? items : items.slice(1, 3)).map((item, index) =>
    index + 1 === call.method.hiddenArgument ? "****" : neat(valueOf(item)),
  );
  if (level === 1 && shown.length > 0)
    line += `(${shown.join(", ")}${items.length > 3 ? ", ..." : ""})`;
  const values = results.map(describeResult).join("");
  line += call.want === LIST ? `= (${values} ) [${results.length} items]` : `=${values}`;
  if (row !== 0) line += ` row${row}`;
  if (isFromCache) line += ` (${neat(valueOf(items[1]))} from cache)`;
  else if (call.code === undefined) line += " (not implemented)";
  log(`${line}${whereCalled({ line: true, caller: level >= 3, path: level >= 4 }, " at ")}\n`);
}
