// `bundle --analyze`: what went into a bundle, by size, each with the chain of loads that brought it.
import { resolve } from "node:path";
import type { Metafile } from "esbuild";
import type { OutputFile } from "../link/output.ts";
import type { Part } from "../link/program.ts";
import { UNIT_SUFFIX } from "./esbuild-plugin.ts";
import type { LoadedFile } from "./virtual-modules.ts";

interface Row extends Pick<Part, "name" | "size" | "chain"> {
  kind: string;
}

/** What the inputs that are no module of the program's are counted under. */
function otherRow(path: string): [kind: string, name: string] {
  if (/pl2js-compiler:|\/dist\/lib\/src\/|\/node_modules\/astring\//.test(path))
    return ["pl2js", "the compiler"];
  if (/\/dist\/lib\/runtime\/(?:modules|cpan)\//.test(path))
    return ["pl2js", "other built-in code"];
  if (path.includes("/dist/lib/runtime/")) return ["pl2js", "the runtime"];
  return ["JavaScript", /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? "your code"];
}

function format({ size, kind, name, chain }: Row, width: number): string {
  const amount = kind === "left out" ? "" : `${(size / 1000).toFixed(1)} KB`;
  return `${amount.padStart(10)}  ${kind.padEnd(10)}  ${name.padEnd(width)}  ${chain.join(" > ")}`.trimEnd();
}

export function analysis(
  loaded: readonly LoadedFile[],
  metafile: Metafile,
  files: readonly OutputFile[],
): string {
  const output = Object.values(metafile.outputs).find(({ entryPoint }) => entryPoint)!;
  const sizes = new Map<string, number>();
  for (const [input, { bytesInOutput }] of Object.entries(output.inputs)) {
    const path = resolve(input).replace(UNIT_SUFFIX, "").replaceAll("\\", "/");
    const key = /\/dist\/lib\/runtime\/modules\/(.*)\.js$/.exec(path)?.[1].concat(".pm") ?? path;
    sizes.set(key, (sizes.get(key) ?? 0) + bytesInOutput);
  }
  const take = (path: string): number => {
    const size = sizes.get(path.replaceAll("\\", "/")) ?? 0;
    sizes.delete(path.replaceAll("\\", "/"));
    return size;
  };
  const parts = [
    ...new Map(
      loaded.flatMap((file) => file.parts).map((part) => [`${part.kind} ${part.name}`, part]),
    ).values(),
  ];
  const rows: Row[] = [];
  let archived = [...sizes.keys()]
    .filter((path) => path.includes("/pl2js-files/"))
    .reduce((sum, path) => sum + take(path), 0);
  for (const { entry, archiveSize } of loaded) {
    archived += archiveSize;
    rows.push({
      kind: "compiled",
      name: entry!.unit.file,
      size: take(entry!.path) - archiveSize,
      chain: [],
    });
  }
  // Files are compressed together, so each is given its share of the whole.
  const share = archived / (parts.reduce((sum, { size }) => sum + size, 0) || 1);
  for (const part of parts)
    rows.push({ ...part, size: part.path === undefined ? part.size * share : take(part.path) });
  const others = new Map<string, Row>();
  for (const [path, size] of sizes) {
    const [kind, name] = otherRow(
      path.endsWith(".pm") ? `/dist/lib/runtime/modules/${path}` : path,
    );
    others.set(name, { kind, name, size: size + (others.get(name)?.size ?? 0), chain: [] });
  }
  const total = Buffer.byteLength(files.find(({ path }) => !path.endsWith(".map"))!.contents);
  // Unused methods may have been dropped since esbuild counted.
  const runtime = others.get("the runtime");
  if (runtime !== undefined) runtime.size -= Math.max(output.bytes - total, 0);
  const sorted = [...rows, ...others.values()].sort((a, b) => b.size - a.size);
  const width = Math.min(Math.max(...sorted.map(({ name }) => name.length)), 40);
  const lines = [{ kind: "in all", name: "", size: total, chain: [] }, ...sorted].map((row) =>
    format(row, width),
  );
  return `${lines.join("\n")}\n`;
}
