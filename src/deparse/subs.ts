// The heads and bodies of subs.
import type * as P from "../parse/ast.ts";
import { attributeText } from "../parse/nodes.ts";
import { keyword } from "./calls.ts";
import { withoutInvocant } from "./classes.ts";
import { expression } from "./expressions.ts";
import { changePragmas } from "./pragmas.ts";
import { braced, Level, type Printer } from "./printer.ts";
import { statementLines } from "./statements.ts";
import { shortName } from "./variables.ts";

type Header = Pick<P.Subroutine, "prototype" | "attributes">;

function header({ prototype, attributes }: Header, hasSignatures: boolean): string {
  const texts = attributes.map(attributeText);
  // Where signatures are on, parentheses after `sub` are one.
  if (prototype !== undefined && hasSignatures) texts.unshift(`prototype(${prototype})`);
  const written = prototype === undefined || hasSignatures ? "" : `(${prototype}) `;
  return written + (texts.length > 0 ? `: ${texts.join(" ")} ` : "");
}

function parameterText(cx: Printer, node: P.Parameter): string {
  const name = node.sigil + (node.variable?.name ?? "");
  if (node.default === undefined) return node.optional ? `${name}=` : name;
  return `${name} ${node.operator ?? ""}= ${expression(cx, node.default, Level.assignment)}`;
}

/** All that follows the name. */
function definition(cx: Printer, sub: P.Subroutine): string {
  const node = withoutInvocant(sub);
  const parameters = node.signature?.map((parameter) => parameterText(cx, parameter));
  const signature = parameters === undefined ? "" : `(${parameters.join(", ")}) `;
  const head = header(node, cx.pragmas.features.has("signatures")) + signature;
  return head + braced(statementLines(cx, node.body, false).join("\n"));
}

export function anonymousSub(cx: Printer, node: P.AnonSub): string {
  return `${node.className === undefined ? "sub" : "method"} ${definition(cx, node)}\n`;
}

export function namedSub(cx: Printer, node: P.SubDefinition | P.SubDeclaration): string {
  const { variable } = node;
  const declares = variable !== undefined && variable.start > node.start;
  const kind = declares ? `${keyword(cx, variable.kind)} ` : "";
  const word = "className" in node && node.className !== undefined ? "method" : "sub";
  const name = `${kind}${word} ${variable?.name ?? shortName(cx, node.name)} `;
  if (node.type === "SubDefinition") return name + definition(cx, node);
  return `${(name + header(node, cx.pragmas.features.has("signatures"))).trimEnd()};`;
}

function refusal(message: string, details: string, test: string): string {
  const format = `${message} for subroutine '%s'${details} at %s line %d.\\n`;
  const count = details === "" ? "" : "scalar @_, ";
  return `die sprintf("${format}", (caller 0)[3], ${count}(caller)[1, 2]) ${test};`;
}

function countChecks(parameters: readonly P.Parameter[]): string[] {
  const scalars = parameters.filter(({ sigil }) => sigil === "$");
  const [least, most] = [scalars.filter(({ optional }) => !optional).length, scalars.length];
  const slurpy = parameters.find(({ sigil }) => sigil !== "$")?.sigil;
  const expected = (bound: string, count: number): string =>
    ` (got %d; expected ${least === most && !slurpy ? "" : bound}${count})`;
  const checks: string[] = [];
  if (!slurpy)
    checks.push(refusal("Too many arguments", expected("at most ", most), `unless @_ <= ${most}`));
  if (least > 0)
    checks.push(
      refusal("Too few arguments", expected("at least ", least), `unless @_ >= ${least}`),
    );
  if (slurpy === "%")
    checks.push(refusal("Odd name/value argument", "", `if @_ > ${most} and @_ - ${most} & 1`));
  return checks;
}

function parameterStatement(cx: Printer, node: P.Parameter, index: number): string[] {
  let value = node.sigil === "$" ? `$_[${index}]` : `@_[${index} .. $#_]`;
  if (node.default !== undefined && node.operator !== undefined)
    value += ` ${node.operator} ${expression(cx, node.default, Level.or)}`;
  else if (node.default !== undefined)
    value = `@_ >= ${index + 1} ? ${value} : ${expression(cx, node.default, Level.conditional)}`;
  if (node.variable !== undefined) return [`my ${node.sigil}${node.variable.name} = ${value};`];
  return node.default === undefined ? [] : [`${value};`];
}

function signatureAsStatements(cx: Printer, parameters: readonly P.Parameter[]): string[] {
  const assignments = parameters.flatMap((node, index) => parameterStatement(cx, node, index));
  return [...countChecks(parameters), ...assignments];
}

/**
 * What `coderef2text` gives. It may be evaluated where signatures are off, so one is written out as
 * statements. `preamble` comes first in the body.
 */
export function codeText(cx: Printer, node: P.Subroutine, preamble: string[]): string {
  const { signature, body } = node;
  const pragmas = body.statements[0]?.pragmas;
  const lines = [...preamble];
  if (signature !== undefined) {
    if (pragmas !== undefined) lines.push(...changePragmas(cx, pragmas));
    lines.push(...signatureAsStatements(cx, signature));
    if (body.statements.length === 0) lines.push("();");
  }
  lines.push(...statementLines(cx, body, false));
  const hasSignatures = signature !== undefined || pragmas?.features.has("signatures") === true;
  return header(node, hasSignatures) + braced(lines.join("\n"));
}
