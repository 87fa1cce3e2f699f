// esbuild drops the functions that nothing calls, but keeps every method of a class that is used, and
// all that those call. In a small bundle that is a seventh of the whole, so they are dropped here.
import { parse } from "acorn";
import { transform } from "esbuild";
import type * as J from "estree";
import type { OutputFile } from "../link/output.ts";

type Method = J.MethodDefinition & { start: number; end: number };

/** Dropping methods frees others. A third round would save under a kilobyte. */
const ROUNDS = 2;

/** JavaScript itself calls these: the protocols of the language, proxies' traps, and what built-in classes have. */
function calledByJavaScript(): string[] {
  const builtIn = [Reflect, ...[Object, Array, Map, Set, RegExp].map(({ prototype }) => prototype)];
  const protocols = ["next", "return", "throw", "then", "toJSON"];
  return [...protocols, ...builtIn.flatMap((each) => Object.getOwnPropertyNames(each))];
}

/** The name that a node may reach a method by, as a property or as a string. */
function nameIn(node: J.Node): unknown {
  if (node.type === "MemberExpression" && !node.computed)
    return (node.property as J.Identifier).name;
  if (node.type === "Property") return (node.key as J.Identifier).name;
  if (node.type === "Literal") return node.value;
  return node.type === "TemplateElement" ? node.value.cooked : undefined;
}

/** The methods whose names stand nowhere but in other such methods. */
function unusedMethods(code: string, sourceType: "module" | "script"): Method[] {
  const names = new Set<unknown>(calledByJavaScript());
  // A method's body is read only once its name has been met.
  const unnamed = new Map<unknown, Method[]>();
  const pending: unknown[] = [parse(code, { ecmaVersion: "latest", sourceType })];
  while (pending.length > 0) {
    const node = pending.pop() as J.Node | null;
    if (typeof node !== "object" || node === null) continue;
    if (node.type === "MethodDefinition" && !node.computed && node.key.type === "Identifier") {
      const { name } = node.key;
      if (!names.has(name)) {
        unnamed.set(name, [...(unnamed.get(name) ?? []), node as Method]);
        continue;
      }
    }
    const name = nameIn(node);
    names.add(name);
    pending.push(...(unnamed.get(name) ?? []));
    unnamed.delete(name);
    for (const child of Object.values(node)) pending.push(child);
  }
  return [...unnamed.values()].flat();
}

/** Everything else stays where it is, so the source map still holds. */
function blankOut(code: string, methods: readonly Method[]): string {
  return methods.reduce(
    (text, { start, end }) =>
      text.slice(0, start) + text.slice(start, end).replace(/./g, " ") + text.slice(end),
    code,
  );
}

/**
 * For a minified bundle and its map. It must hold all the code that can call the runtime's methods:
 * no compiler, and no JavaScript but ours.
 */
export async function withoutUnusedMethods(
  files: readonly OutputFile[],
  format: "esm" | "cjs",
  heading: string | undefined,
): Promise<OutputFile[]> {
  const script = files.find(({ path }) => !path.endsWith(".map"))!;
  const link = /\/\/# sourceMappingURL=.*\n$/.exec(String(script.contents))![0];
  let code = String(script.contents).slice(0, -link.length);
  let map = String(files.find((file) => file !== script)!.contents);
  for (let round = 0; round < ROUNDS; round++) {
    const blanked = blankOut(code, unusedMethods(code, format === "esm" ? "module" : "script"));
    const inlineMap = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`;
    const options = { format, minify: true, treeShaking: true, target: "es2022", banner: heading };
    ({ code, map } = await transform(blanked + inlineMap, { ...options, sourcemap: "external" }));
  }
  return files.map((file) => ({ path: file.path, contents: file === script ? code + link : map }));
}
