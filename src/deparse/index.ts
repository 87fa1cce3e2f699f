// B::Deparse: Perl text from our tree, laid out as perl's own module lays out its op tree.
import { compilerHook, type DeparseOptions } from "../../runtime/core/compiler-hook.ts";
import {
  callCode,
  type Code,
  encodeUtf8,
  fail,
  globNamed,
  LIST,
  str,
  truthy,
  type Value,
} from "../../runtime/core/index.ts";
import { mainRecord } from "../compile/parse-record.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import { parentsIn } from "../parse/walk.ts";
import { asConstant, constantText, escapedText, folded } from "./literals.ts";
import { Level, Printer } from "./printer.ts";
import { statementLines, useStatement } from "./statements.ts";
import { codeText } from "./subs.ts";
import { recordOf, type Sub, treeOf } from "./tree.ts";

const OVERLOADED_CONSTANTS =
  HINT.overloadInteger |
  HINT.overloadFloat |
  HINT.overloadBinary |
  HINT.overloadString |
  HINT.overloadRegex;

const NOTHING: P.Block = { type: "Block", start: 0, end: 0, statements: [], endLine: 0 };

function overloadsConstants(node: P.Statement | undefined): number {
  return (node?.pragmas.hints ?? 0) & OVERLOADED_CONSTANTS;
}

/** What `use bigint` and its like do to literals can be had again only by using them again. */
function constantPragmas(program: P.Program | undefined, sub: Sub): P.Use[] {
  if (!sub.body.statements.some(overloadsConstants)) return [];
  const parents = program && parentsIn(program);
  const uses: P.Use[] = [];
  for (let node: P.Node | undefined = sub.body; node !== undefined; node = parents?.get(node)) {
    const statements = node.type === "Block" ? node.statements : [];
    const isCause = (each: P.Statement, at: number): each is P.Use =>
      each.type === "Use" &&
      each.start < sub.end &&
      (overloadsConstants(statements[at + 1]) & ~overloadsConstants(each)) !== 0;
    uses.unshift(...statements.filter(isCause));
  }
  if (uses.length === 0) fail("B::Deparse can't tell what has overloaded this sub's constants");
  return uses;
}

/** One that was written in C or TypeScript, or was only declared, has no body to show. */
function bodilessSub(code: Code, options: DeparseOptions): string {
  const prototype = code.prototype === undefined ? "" : `(${code.prototype}) `;
  const values = code.traits.constant ? callCode(code, [], LIST) : [];
  const value = values.length === 1 ? asConstant(values[0]) : undefined;
  if (value === undefined) return `${prototype};`;
  return `${prototype}{ ${constantText(new Printer(NOTHING, options), value, Level.whole)} }`;
}

export function sub(code: Code, options: DeparseOptions): string {
  const { source, native } = code.traits;
  if (source === undefined) {
    if (native || !code.isDefined) return bodilessSub(code, options);
    fail(`Can't deparse ${code.fullName}: this program was built without its source`);
  }
  const record = recordOf(source[0]);
  const { program, subs } = treeOf(record);
  const node =
    subs.get(record.ownOffset?.(source[1]) ?? source[1]) ??
    fail(`Can't deparse ${code.fullName} before its file has been compiled`);
  const cx = new Printer(node, options, program?.source);
  const [only, second] = node.body.statements;
  if (node.prototype === "" && only?.type === "ExpressionStatement" && second === undefined) {
    const value = folded(cx, only.expression);
    if (value !== undefined) return `() { ${constantText(cx, value, Level.whole)} }`;
  }
  const preamble = constantPragmas(program, node).map((use) => useStatement(cx, use));
  return cx.finish(codeText(cx, node, preamble));
}

/** What `-i`, `-w`, `-0` and `-l` have set. The module O keeps `$\` aside while we print. */
function switchStatements(): string[] {
  const valueOf = (name: string): Value => globNamed(name).scalar.get();
  const text = (value: Value): string =>
    value === undefined ? "undef" : `"${escapedText(str(value), false).replaceAll('"', '\\"')}"`;
  const [inPlace, input, output] = ["main::\t", "main::/", "O::savebackslash"].map(valueOf);
  const settings = [
    inPlace !== undefined && `$^I = ${text(inPlace)};`,
    truthy(valueOf("main::\x17")) && "$^W = 1;",
    (input !== "\n" || output !== undefined) && `$/ = ${text(input)}; $\\ = ${text(output)};`,
  ];
  return settings.flatMap((setting) => (setting ? `BEGIN { ${setting} }` : []));
}

export function program(options: DeparseOptions): string {
  const tree = mainRecord.record && treeOf(mainRecord.record).program;
  // Its errors have been reported.
  if (tree === undefined) return "";
  const cx = new Printer(tree, options, tree.source);
  const code = cx.finish(
    [...switchStatements(), ...statementLines(cx, tree.body, true)].join("\n"),
  );
  // Only names can be outside ASCII, and only under `use utf8`.
  const text = code === "" ? "" : `${/[^\0-\x7f]/.test(code) ? encodeUtf8(code) : code}\n`;
  const { data, source } = tree;
  if (data === undefined) return text;
  const owner = data.package === "main" && !code.includes("package ") ? "" : data.package;
  return `${text}${owner && `package ${owner};\n`}__DATA__\n${source.slice(data.offset)}`;
}

/** `pl2js/runtime/deparser`, for compiled programs that use B::Deparse. */
export function attachDeparser(): void {
  compilerHook.deparser = () => ({ sub, program });
}
