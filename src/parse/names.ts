import { isWordStart } from "./scan/chars.ts";

const ALWAYS_IN_MAIN = new Set([
  "_",
  "ARGV",
  "ARGVOUT",
  "ENV",
  "INC",
  "SIG",
  "STDERR",
  "STDIN",
  "STDOUT",
]);

/** The full name of a package variable, sub or handle. */
export function qualify(name: string, packageName: string): string {
  if (!name.includes("::")) {
    if (packageName === "main" || isAbsolute(name)) return `main::${name}`;
    name = `${packageName}::${name}`;
  }
  if (name[0] !== ":" && !name.startsWith("main::") && !name.endsWith(":")) return name;
  // Every package lies inside main, main itself included.
  const bare = name.replace(/^(?:::)?(?:main::)*/, "");
  if (bare === "") return "main::main::";
  return /^(?!::).+::./s.test(bare) ? bare : `main::${bare}`;
}

/** Whether the name means the same in every package, and so needs no declaration. */
export function isAbsolute(name: string): boolean {
  const first = name.charCodeAt(0);
  return !(isWordStart(first) || first > 127) || ALWAYS_IN_MAIN.has(name) || name.includes("::");
}

export function unqualified(name: string): string {
  return name.slice(name.lastIndexOf("::") + 2);
}
