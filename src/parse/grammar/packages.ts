import type {
  Block,
  NumberLiteral,
  Package,
  PhaseBlock,
  Range,
  Statement,
  StatementBase,
  Use,
} from "../ast.ts";
import { reportBarewords } from "../checks/strict.ts";
import { abort, reportNear, syntaxError, warn } from "../errors.ts";
import { builtinNode, globalNode, itemsOf } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { declareClass } from "./classes.ts";
import { parseOptionalExpression } from "./expressions.ts";
import {
  declareImport,
  declareLexicalExports,
  declareStableBuiltins,
  importsBuiltins,
} from "./newer-perl.ts";
import { parseNumber, parseVString } from "./numbers.ts";
import { endStatement, parseBlock } from "./statements.ts";

const VERSION = /v?\d[\d._]*(?=[\s;{}#]|:(?!:)|$)(?!\s*(?:,|=>))/y;
const STRICT_VERSION = /^(?:(?:0|[1-9]\d*)(?:\.\d+)?|v(?:0|[1-9]\d*)(?:\.\d{1,3}){2,})$/;

const FAULTY_STARTS: [RegExp, string][] = [
  [/\./y, "0 before decimal required"],
  [/-/y, "negative version number"],
  [/v(?!\d)/y, "dotted-decimal versions require at least three parts"],
  [/\d+\.(?!\d)/y, "fractional part required"],
];

function versionFault(version: string): string {
  if (version.includes("_")) return "no underscores";
  if (/^v?0\d/.test(version)) return "no leading zeros";
  if (/^\d+\.$/.test(version)) return "fractional part required";
  if (version.endsWith(".")) return "trailing decimal";
  if (!version.startsWith("v")) return "dotted-decimal versions must begin with 'v'";
  if (/\.\d{4}/.test(version)) return "maximum 3 digits between decimals";
  return "dotted-decimal versions require at least three parts";
}

export function parsePackage(p: Parser, base: StatementBase, isClass = false): Package {
  p.skipSpace();
  const name = p.readName() || syntaxError(p);
  p.skipSpace();
  const version = p.take(VERSION)?.[0];
  if (version === undefined && !(isClass ? /^[;{}:]?$/ : /^[;{}]?$/).test(p.char())) {
    const fault = FAULTY_STARTS.find(([start]) => p.looksAt(start))?.[1] ?? "non-numeric data";
    reportNear(p, "invalid-version", `Invalid version format (${fault})`);
  } else if (version && !STRICT_VERSION.test(version)) {
    reportNear(p, "invalid-version", `Invalid version format (${versionFault(version)})`);
  }
  const node: Package = { type: "Package", ...base, name, version };
  if (isClass) declareClass(p, node);
  else p.host.declarePackage(node);
  p.mentions.packages.add(name);
  const outer = p.peek() === "{" ? p.enterScope() : undefined;
  p.setPragmas({ ...p.pragmas, package: name });
  if (outer) {
    node.body = parseBlock(p);
    p.leaveScope(outer);
  } else {
    endStatement(p);
  }
  return node;
}

function parseVersion(p: Parser, node: Use): void {
  p.skipSpace();
  if (!p.looksAt(VERSION)) return;
  const from = p.pos;
  node.versionLiteral = p.char() === "v" ? parseVString(p) : parseNumber(p, false);
  node.version = p.text.slice(from, p.pos);
}

export function parseUse(p: Parser, base: StatementBase, negated: boolean): Statement {
  const node: Use = { type: "Use", ...base, negated, args: [], imports: false };
  parseVersion(p, node);
  if (node.version === undefined) {
    node.module = p.readName() || syntaxError(p);
    // Whether Perl will wait decides where its JavaScript runs, so it must be known before any does.
    if (node.module === "JS" && p.text.includes("JS::await")) node.module = "JS::Await";
    parseVersion(p, node);
    const outerBarewords = p.barewords.size;
    // The list is evaluated in a BEGIN block of its own.
    const outer = p.enterScope();
    const list = parseOptionalExpression(p);
    p.leaveScope(outer);
    reportBarewords(p, outerBarewords);
    node.args = itemsOf(list);
    node.imports = !(list?.type === "List" && list.items.length === 0);
  }
  endStatement(p);
  node.end = p.end();
  runNow(p, node);
  if (node.module === undefined && !negated) checkDowngrade(p, node);
  if (node.module === undefined && !negated && importsBuiltins(node))
    declareStableBuiltins(p, node);
  if (node.module === "builtin" && !negated) declareBuiltins(p, node);
  return node;
}

function checkDowngrade(p: Parser, { versionLiteral: version, pragmas, line }: Use): void {
  const isModern =
    version?.type === "VString"
      ? version.value >= "\x05\x0b"
      : Number((version as NumberLiteral).value) >= 5.011;
  if (p.usesModernVersion.pop() && !isModern) {
    const text =
      "Downgrading a use VERSION declaration to below v5.11 is deprecated, and will become fatal in Perl 5.40";
    warn(p, "deprecated", text, { byDefault: true, place: { line, pragmas } });
  }
  p.usesModernVersion.push(isModern);
}

/** What `use builtin` imports is lexical, and so in sight from every package in its scope. */
function declareBuiltins(p: Parser, node: Use): void {
  for (const arg of node.args.flatMap((item) => (item.type === "List" ? item.items : [item]))) {
    if (arg.type !== "String") continue;
    if (arg.value.startsWith(":")) declareStableBuiltins(p, node);
    else declareImport(p, "&", arg.value, "builtin", node);
  }
}

/**
 * A string eval has a copy of `%^H`, so what that refers to outlives its scope. That is why `autodie`,
 * which undoes itself when an object there is freed, holds inside the eval.
 */
export function keepHints(p: Parser, { start }: Range): void {
  const isReference = (value: unknown): boolean => /^REF\(#\d+\)$/.test(String(value));
  if (p.options.kind === "eval" || p.errors.length > 0) return;
  if (!Object.values(p.pragmas.hintHash).some(isReference)) return;
  const base = { start, end: start + 1, line: p.lineAt(start), pragmas: p.pragmas };
  const hints = builtinNode("values", [globalNode("%", "main::\x08", base)], base);
  const expression = builtinNode(
    "push",
    [globalNode("@", "main::\x0bEPT_HINTS", base), hints],
    base,
  );
  const statements: Statement[] = [{ type: "ExpressionStatement", ...base, expression }];
  const body: Block = { type: "Block", ...base, statements, endLine: base.line };
  const node: PhaseBlock = { type: "PhaseBlock", ...base, phase: "BEGIN", body };
  runNow(p, node);
  p.impliedStatements.push(node);
}

/** Has the host run a `use` or `BEGIN`, and takes up what that changed. */
export function runNow(p: Parser, node: Use | PhaseBlock): void {
  if (p.errors.length > 0) {
    const place = `${p.pragmas.file} line ${p.lineAt(node.end - 1)}`;
    abort(p, `BEGIN not safe after errors--compilation aborted at ${place}.\n`);
  }
  node.endLine = p.lineAt(node.end - 1);
  // It runs at its end, and a `#line` on the way may have named another file.
  if (node.pragmas.file !== p.pragmas.file)
    node.pragmas = { ...node.pragmas, file: p.pragmas.file };
  const effect = p.host.runNow(node);
  p.forgetSubs();
  p.setHints(effect);
  declareLexicalExports(p, node.pragmas, node);
  if (effect.watchesScope) p.scopeWatchers++;
  if (effect.filtered && !p.frame.fragment) {
    const from = Math.min(p.nextLine(p.lineEnd(p.tokenEnd)), p.text.length);
    p.replaceRest(from, p.host.filterSource(p.text.slice(from)));
  }
}
