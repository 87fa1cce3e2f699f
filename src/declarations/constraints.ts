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
  if (name === "Maybe") return parameter() === ANY ? ANY : `${parameter()} | null`;
  if (name === "ArrayRef")
    return parameter().endsWith("| null") ? `(${parameter()})[]` : `${parameter()}[]`;
  if (name === "HashRef") return inner === undefined ? ANY : `Record<string, ${parameter()}>`;
  if (name === "InstanceOf") return context.instanceOf(inner?.replace(/['"\s]/g, "") ?? "");
  return SIMPLE.find(([pattern]) => pattern.test(name))?.[1] ?? context.instanceOf(name);
}
