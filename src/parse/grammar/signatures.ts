import type { Expression, Parameter } from "../ast.ts";
import { abortAfterErrors, reportNear } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { declare } from "./declarations.ts";
import { parseAssignment } from "./expressions.ts";

function refuse(p: Parser, text: string): void {
  reportNear(p, "bad-signature", text);
}

/** Reads a default with `read`, in whatever scope that needs. */
type DefaultReader = (p: Parser, read: () => Expression) => Expression;

export function parseSignature(
  p: Parser,
  readDefault: DefaultReader = (_, read) => read(),
): Parameter[] {
  p.expect("(");
  const parameters: Parameter[] = [];
  while (p.peek() !== ")") {
    const parameter = parseParameter(p, readDefault);
    checkOrder(p, parameter, parameters);
    parameters.push(parameter);
    if (p.peek() !== ",") break;
    while (p.eat(","));
  }
  p.expect(")");
  return parameters;
}

function parseParameter(p: Parser, readDefault: DefaultReader): Parameter {
  const start = p.start();
  const sigil = p.char();
  if (sigil !== "$" && sigil !== "@" && sigil !== "%") {
    refuse(p, "A signature parameter must start with '$', '@' or '%'");
    abortAfterErrors(p);
  }
  p.pos++;
  if (p.char() === "#")
    refuse(p, "'#' not allowed immediately following a sigil in a subroutine signature");
  else if (p.looksAt(/[$:@%&*\\;{}]/y))
    refuse(p, "Illegal character following sigil in a subroutine signature");
  p.skipSpace();
  const name = p.readWord();
  const variable = name ? declare(p, "my", sigil, name, start) : undefined;
  const parameter: Parameter = {
    start,
    end: start,
    sigil,
    variable,
    optional: false,
    line: p.lineAt(start),
  };
  p.skipSpace();
  const assignment = p.take(/=(?![=~>])|(\/\/|\|\|)=/y);
  if (assignment) {
    parameter.optional = true;
    parameter.operator = assignment[1] as Parameter["operator"];
    if (p.peek() !== "," && p.peek() !== ")")
      parameter.default = readDefault(p, () => parseAssignment(p));
    if (sigil !== "$") refuse(p, "A slurpy parameter may not have a default value");
    else if (variable && !parameter.default)
      refuse(p, "Optional parameter lacks default expression");
  } else if (p.char() !== "," && p.char() !== ")") {
    refuse(p, "Illegal operator following parameter in a subroutine signature");
    abortAfterErrors(p);
  }
  parameter.end = p.end();
  p.scope.introduce();
  return parameter;
}

function checkOrder(p: Parser, parameter: Parameter, earlier: Parameter[]): void {
  const isScalar = parameter.sigil === "$";
  if (earlier.some(({ sigil }) => sigil !== "$")) {
    refuse(p, isScalar ? "Slurpy parameter not last" : "Multiple slurpy parameters not allowed");
  } else if (isScalar && !parameter.optional && earlier.some(({ optional }) => optional)) {
    refuse(p, "Mandatory parameter follows optional parameter");
  }
}
