/** The builtins that accept only certain kinds of operand. */
import type { Builtin, Expression } from "../ast.ts";
import { fail, report, reportNear, warn } from "../errors.ts";

import { isAggregate, sigilOf, withoutParentheses } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { aggregateName, describe, describeBuiltin, isConstant } from "./describe.ts";
import { checkModifiable } from "./lvalues.ts";

const EXPECTED = { A: "array", H: "hash", C: "hash or array" };

export function checkContainer(
  p: Parser,
  name: string,
  kind: "A" | "H" | "C",
  arg: Expression,
): Expression {
  const sigil = sigilOf(arg);
  if ((sigil === "@" && kind !== "H") || (sigil === "%" && kind !== "A")) return arg;
  if (arg.type === "String") p.barewords.delete(arg);
  if (kind !== "H" && !isConstant(arg) && !isAggregate(arg) && sigil !== "*") {
    const hint = `Dereference it: \`${name} ${kind === "A" ? "@" : "%"}{...}\`.`;
    const complain = kind === "A" ? reportNear : report;
    complain(p, "container-expected", `Experimental ${name} on scalar is now forbidden`, {
      at: arg,
      hint,
    });
    if (kind === "A") return arg;
  }
  const text = `Type of arg 1 to ${name} must be ${EXPECTED[kind]} (not ${describe(arg)})`;
  reportNear(p, "argument-type", text, { at: arg });
  return arg;
}

function checkDelete(p: Parser, arg: Expression): void {
  const isLocal = arg.type === "Local";
  const target = isLocal ? withoutParentheses(arg.target) : arg;
  if (target.type === "Slice" && target.keyValue && isLocal) {
    fail(p, "bad-operand", `delete argument is ${describe(target)}, use ${target.kind} slice`, {
      at: arg,
    });
  }
  if (target.type === "Element" || target.type === "Slice") return;
  fail(p, "bad-operand", "delete argument is not a HASH or ARRAY element or slice", { at: arg });
}

function checkLength(p: Parser, arg: Expression): void {
  if (!isAggregate(arg)) return;
  const isHash = sigilOf(arg) === "%";
  const name = aggregateName(arg);
  warn(
    p,
    "syntax",
    `length() used on ${name} (did you mean "scalar(${isHash ? "keys " : ""}${name})"?)`,
  );
}

export function checkOperand(p: Parser, { name, args }: Builtin): void {
  const [arg] = args;
  if (!arg) return;
  switch (name) {
    case "defined":
      if (isAggregate(arg)) {
        const shown = sigilOf(arg) === "@" ? "@array" : "%hash";
        const text = `Can't use 'defined(${shown})' (Maybe you should just omit the defined()?)`;
        fail(p, "defined-aggregate", text, { at: arg });
      }
      return;
    case "push":
    case "unshift":
      if (args.length === 1) warn(p, "syntax", `Useless use of ${name} with no values`);
      return;
    case "open":
      // `open $copy, ">&", STDOUT`
      if (args.length === 3 && args[2].type === "String") p.barewords.delete(args[2]);
      return;
    case "each":
      if (
        arg.type === "Deref" &&
        /^Anon(?:Hash|Array)$/.test(arg.operand.type) &&
        arg.start < arg.operand.start
      ) {
        const kind = arg.sigil === "%" ? "hash" : "array";
        warn(p, "syntax", `each on anonymous ${kind} will always start from the beginning`);
      }
      return;
    case "stat":
    case "lstat":
      if (sigilOf(arg) === "@") {
        const name = aggregateName(arg).slice(1);
        const advice = arg.type === "Deref" ? "" : ` (did you want stat $${name}[0]?)`;
        warn(p, "syntax", `Array passed to stat will be coerced to a scalar${advice}`);
      }
      return;
    case "length":
      return checkLength(p, arg);
    case "join":
      if (arg.type === "Match" && !arg.target && arg.parts[0]?.type === "PatternText") {
        const shown = arg.parts.length === 1 ? arg.parts[0].value : "STRING";
        warn(p, "syntax", `/${shown}/ should probably be written as "${shown}"`);
      }
      return;
    case "delete":
      return checkDelete(p, arg);
    case "exists": {
      if (arg.type === "Element" || sigilOf(arg) === "&") return;
      const expected =
        arg.type === "Call" ? "a subroutine name" : "a HASH or ARRAY element or a subroutine";
      return fail(p, "bad-operand", `exists argument is not ${expected}`, { at: arg });
    }
    case "chomp":
    case "chop":
      return args.forEach((item) => checkModifiable(p, item, name, true));
    case "undef":
    case "tie":
      return checkModifiable(p, arg, describeBuiltin(name), true);
    case "pos":
      return checkModifiable(p, arg, describeBuiltin(name));
    case "read":
    case "sysread":
    case "recv":
      if (args[1]) checkModifiable(p, args[1], name);
      return;
    case "substr":
      if (args.length === 4 && arg.type !== "Builtin") checkModifiable(p, arg, name, true);
  }
}
