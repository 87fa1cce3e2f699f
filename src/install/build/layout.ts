// Which of a distribution's files are installed, and where below local/.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { LOCAL_LIBRARY } from "../../launcher/project.ts";
import { pathWithin } from "../archive.ts";
import { fileOfModule } from "../formats/releases.ts";
import type { FileToInstall } from "../local.ts";
import type { Workshop } from "../workshop.ts";

/** Where a distribution differs from the usual layout, in the terms of Module::Build's arguments. */
export interface Layout {
  /** The files that each `.PL` script writes. Usually those in lib/, each for its own name. */
  generators?: Record<string, string[]>;
  /** Where each file goes below lib/. Usually the `.pm` and the `.pod` files there. */
  modules?: Record<string, string>;
  /** Files, and folders of them. Usually script/. */
  scripts?: string[];
  /** The folders to share: the distribution's, usually share/, and those of its modules. */
  share?: { dist?: string[]; module?: Record<string, string[]> };
}

/** The paths of the files at any depth, from the folder. */
export function filesBelow(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile())
    .map((name) => name.replaceAll("\\", "/"))
    .sort();
}

/** A script is to run under pl2js, whichever perl its first line names. */
function asScript(contents: Buffer): Buffer {
  const text = contents
    .toString("latin1")
    .replace(/^#!(?:\S*env +)?\s*\S*perl\S*(.*)\r?/, (_, rest: string) => {
      const switches = rest.replace(/#.*/, "").trim();
      return `#!/usr/bin/env ${switches === "" ? "pl2js-perl" : `-S pl2js-perl ${switches}`}`;
    });
  return Buffer.from(text, "latin1");
}

/** The files to install, by their paths below local/. */
export class Product extends Map<string, FileToInstall> {
  addToLibrary(name: string, source: string): void {
    const path = pathWithin(name);
    if (path === undefined) throw new Error(`it would install ${name} outside the library`);
    const isExecutable = (statSync(source).mode & 0o100) !== 0;
    this.set(`${LOCAL_LIBRARY}/${path}`, { contents: readFileSync(source), isExecutable });
  }

  addScript(source: string): void {
    const contents = asScript(readFileSync(source));
    this.set(`bin/${basename(source)}`, { contents, isExecutable: true });
  }
}

/** What a build tool has left in blib/, apart from its manual pages and its markers. */
export function collectBuilt(directory: string): Product {
  const product = new Product();
  for (const path of filesBelow(join(directory, "blib"))) {
    const [, part, name] = /^([^/]*)\/?(.*)$/s.exec(path)!;
    if (basename(name) === ".exists") continue;
    const source = join(directory, "blib", path);
    if (part === "lib" || part === "arch") product.addToLibrary(name, source);
    if (part === "script" || part === "bin") product.addScript(source);
  }
  return product;
}

function inLib(directory: string, ending: RegExp): string[] {
  return filesBelow(join(directory, "lib")).filter((name) => ending.test(name));
}

/** Where a module that is not kept in lib/ belongs: `Util.pm` may hold `package List::Util`. */
export function placeOfModule(path: string, contents: Buffer): string | undefined {
  const declarations = contents.toString("latin1").matchAll(/^\s*package\s+([\w:]+)/gm);
  const places = Array.from(declarations, ([, module]) => fileOfModule(module));
  return places.find((place) => basename(place) === basename(path));
}

/** Distributions with a C part often keep their main module at the top, beside the `.xs` file. */
export function modulesAtTop(directory: string): Record<string, string> {
  const modules = inLib(directory, /\.pm$/).map((name) => [`lib/${name}`, name]);
  for (const file of readdirSync(directory).filter((name) => name.endsWith(".pm"))) {
    const place = placeOfModule(file, readFileSync(join(directory, file)));
    if (place !== undefined) modules.push([file, place]);
  }
  return Object.fromEntries(modules);
}

function sharedFolders(name: string, { share }: Layout): [source: string, target: string][] {
  if (share === undefined) {
    return [
      ["share", `dist/${name}`],
      ["module-share", "module"],
    ];
  }
  const targets = Object.entries(share.module ?? {}).map(
    ([module, folders]) => [`module/${module.replaceAll("::", "-")}`, folders] as const,
  );
  return [[`dist/${name}`, share.dist ?? []] as const, ...targets].flatMap(([target, folders]) =>
    folders.map((folder): [string, string] => [folder, target]),
  );
}

/** Builds a distribution that needs no tool, as Module::Build and Module::Build::Tiny would. */
export async function buildLayout(
  workshop: Workshop,
  directory: string,
  name: string,
  layout: Layout,
): Promise<Product> {
  const generators = layout.generators
    ? Object.entries(layout.generators)
    : inLib(directory, /\.PL$/).map(
        (file) => [`lib/${file}`, [`lib/${file.slice(0, -3)}`]] as const,
      );
  for (const [script, outputs] of generators)
    await workshop.perl(script, directory, ["--", script, ...outputs]);
  const product = new Product();
  const modules = layout.modules
    ? Object.entries(layout.modules)
    : inLib(directory, /\.pm$/).map((file) => [`lib/${file}`, file]);
  for (const file of inLib(directory, /\.pod$/)) modules.push([`lib/${file}`, file]);
  for (const [source, target] of modules) product.addToLibrary(target, join(directory, source));
  for (const path of (layout.scripts ?? ["script"]).map((path) => join(directory, path))) {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    const scripts = isFile ? [path] : filesBelow(path).map((file) => join(path, file));
    for (const script of scripts) if (!/\.(?:pod|PL)$/.test(script)) product.addScript(script);
  }
  for (const [source, target] of sharedFolders(name, layout)) {
    for (const file of filesBelow(join(directory, source)))
      product.addToLibrary(`auto/share/${target}/${file}`, join(directory, source, file));
  }
  return product;
}
