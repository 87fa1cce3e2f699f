/** The names that perl's messages give to operations. */
import type { BinaryOperator, Expression, LogicalOperator } from "../ast.ts";
import { unqualified } from "../names.ts";
import { sigilOf, withoutParentheses } from "../nodes.ts";

const OPERATORS: Record<BinaryOperator | LogicalOperator, string> = {
  "+": "addition (+)",
  "-": "subtraction (-)",
  "*": "multiplication (*)",
  "/": "division (/)",
  "%": "modulus (%)",
  "**": "exponentiation (**)",
  ".": "concatenation (.) or string",
  x: "repeat (x)",
  "<<": "left bitshift (<<)",
  ">>": "right bitshift (>>)",
  "&": "bitwise and (&)",
  "|": "bitwise or (|)",
  "^": "bitwise xor (^)",
  "&.": "string bitwise and (&.)",
  "|.": "string bitwise or (|.)",
  "^.": "string bitwise xor (^.)",
  "<": "numeric lt (<)",
  ">": "numeric gt (>)",
  "<=": "numeric le (<=)",
  ">=": "numeric ge (>=)",
  "==": "numeric eq (==)",
  "!=": "numeric ne (!=)",
  "<=>": "numeric comparison (<=>)",
  lt: "string lt",
  gt: "string gt",
  le: "string le",
  ge: "string ge",
  eq: "string eq",
  ne: "string ne",
  cmp: "string comparison (cmp)",
  "~~": "smart match",
  isa: "derived class test",
  xor: "logical xor",
  "&&": "logical and (&&)",
  "||": "logical or (||)",
  "//": "defined or (//)",
};

const UNARY = {
  "!": "not",
  "-": "negation (-)",
  "~": "1's complement (~)",
  "~.": "string 1's complement (~)",
};

const BUILTINS: Record<string, string> = {
  defined: "defined operator",
  join: "join or string",
  pos: "match position",
  prototype: "subroutine prototype",
  readpipe: "quoted execution (``, qx)",
  ref: "reference-type operator",
  reset: "symbol reset",
  undef: "undef operator",
};

const LEXICALS = {
  $: "private variable",
  "@": "private array",
  "%": "private hash",
  "&": "private subroutine",
};

const DEREFERENCES = {
  $: "scalar dereference",
  "@": "array dereference",
  "%": "hash dereference",
  "&": "subroutine dereference",
  "*": "ref-to-glob cast",
};

const BY_TYPE: Partial<Record<Expression["type"], string>> = {
  AnonArray: "anonymous array ([])",
  AnonHash: "anonymous hash ({})",
  AnonSub: "single ref constructor",
  ChainedComparison: "comparison chaining",
  Conditional: "conditional expression",
  DoBlock: "do block",
  DoFile: 'do "file"',
  EvalBlock: "eval {block} exit",
  EvalString: 'eval "string"',
  FileGlob: "glob",
  Glob: "ref-to-glob cast",
  GlobSlot: "glob elem",
  LastIndex: "array length",
  ListSlice: "list slice",
  Match: "pattern match (m//)",
  MethodCall: "subroutine entry",
  Number: "constant item",
  OverloadedConstant: "constant item",
  QuoteRegex: "pattern quote (qr//)",
  Range: "range (or flop)",
  Readline: "<HANDLE>",
  Reference: "single ref constructor",
  String: "constant item",
  Substitute: "substitution (s///)",
  Transliterate: "transliteration (tr///)",
  VString: "constant item",
};

export function describeOperator(operator: BinaryOperator | LogicalOperator): string {
  return OPERATORS[operator];
}

export function describeBuiltin(name: string): string {
  return BUILTINS[name] ?? name;
}

/** Whether perl would have worked the value out while compiling. */
export function isConstant(written: Expression): boolean {
  let node = withoutParentheses(written);
  while (node.type === "Binary" && isConstant(node.right)) node = withoutParentheses(node.left);
  if (node.type === "Unary") return isConstant(node.operand);
  return (
    node.type === "Number" ||
    node.type === "String" ||
    (node.type === "Call" && node.constant === true)
  );
}

/** An array or a hash by its name, if it has one. */
export function aggregateName(node: Expression): string {
  if (node.type === "Declaration") return aggregateName(node.target);
  if (node.type === "Lexical") return node.variable.sigil + node.variable.name;
  if (node.type === "Global") return node.sigil + unqualified(node.name);
  return sigilOf(node) === "%" ? "%hash" : "@array";
}

export function describe(written: Expression): string {
  const node = withoutParentheses(written);
  if (isConstant(node)) return "constant item";
  switch (node.type) {
    case "Lexical":
      return LEXICALS[node.variable.sigil];
    case "Global":
    case "Deref":
      return DEREFERENCES[node.sigil];
    case "Declaration":
    case "Local":
      return describe(node.target);
    case "Element":
      return `${node.kind} element`;
    case "Slice":
      if (!node.keyValue) return `${node.kind} slice`;
      return node.kind === "array" ? "index/value array slice" : "key/value hash slice";
    case "List":
      return node.items.length === 0 ? "stub" : "list";
    case "Interpolation":
      return node.parts.length > 1 ? OPERATORS["."] : "string";
    case "Binary":
    case "Logical":
      return OPERATORS[node.operator];
    case "Unary":
      return UNARY[node.operator];
    case "Update":
      return `${node.prefix ? "pre" : "post"}${node.operator === "++" ? "in" : "de"}crement (${node.operator})`;
    case "Assign":
      return node.operator
        ? OPERATORS[node.operator]
        : `${node.list ? "list" : "scalar"} assignment`;
    case "Call":
      return "subroutine entry";
    case "Builtin":
      return describeBuiltin(node.name);
    case "MapGrep":
      return `${node.name} iterator`;
    case "Print":
    case "LoopExit":
      return node.name;
    case "FileTest":
      return `-${node.test}`;
    default:
      return BY_TYPE[node.type] ?? node.type.toLowerCase();
  }
}
