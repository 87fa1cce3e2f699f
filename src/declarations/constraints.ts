// The type constraints of `has`, such as `ArrayRef[Str]`, as TypeScript.
import { ANY, type Context } from "./results.ts";

const SIMPLE: [RegExp, string][] = [
  [/Str$|^(?:ClassName|RoleName|StrMatch|Enum)$/, "string"],
  [/(?:Int|Num)$/, "number"],
  [/^Bool$/, "boolean"],
  [/^CodeRef$/, "((...args: any[]) => any)"],
];

export function constraintType(constraint: string, context: Context): string {
  const [, name, inner] = /^\s*([\w:]+)\s*(?:\[([^]*)\])?\s*$/.exec(constraint) ?? [];
  if (name === undefined || /^[^[]*\]/.test(inner ?? "")) return ANY;
  const parameter = (): string => constraintType(inner ?? "", context);
  if (name === "Optional") return parameter();
  // With `| null`, code that passed the type checker when every attribute was `any` would stop passing.
  if (name === "Maybe") return ANY;
  if (name === "ArrayRef") return `${parameter()}[]`;
  if (name === "HashRef") return inner === undefined ? ANY : `Record<string, ${parameter()}>`;
  if (name === "InstanceOf") return context.instanceOf(inner?.replace(/['"\s]/g, "") ?? "");
  return SIMPLE.find(([pattern]) => pattern.test(name))?.[1] ?? context.instanceOf(name);
}
