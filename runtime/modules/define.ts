// How a module written in TypeScript declares its package.
import {
  constantSub,
  defineSub,
  newArray,
  type Stash,
  stashNamed,
  type SubBody,
  type SubOptions,
  type Value,
} from "../core/index.ts";
import { loadNative } from "../program/registry.ts";
import { install as installExporter } from "./Exporter.ts";

/** A sub that writes to its arguments, or keeps aliases of them, sets `copiesArguments: false`. */
export type NativeSub = SubBody | (SubOptions & { readonly body: SubBody });

export interface ModuleDefinition {
  readonly version?: string;
  readonly isa?: readonly string[];
  readonly export?: readonly string[];
  readonly exportOk?: readonly string[];
  readonly exportTags?: Readonly<Record<string, readonly string[]>>;
  readonly subs?: Readonly<Record<string, NativeSub>>;
  readonly constants?: Readonly<Record<string, Value>>;
}

const NATIVE: SubOptions = { native: true, copiesArguments: true };

/** Adds subs to a package. Unlike `defineModule`, it brings no Exporter into a bundle. */
export function defineSubs(packageName: string, subs: Readonly<Record<string, NativeSub>>): Stash {
  const stash = stashNamed(packageName);
  for (const [name, sub] of Object.entries(subs)) {
    if (typeof sub === "function") defineSub(stash.glob(name), sub, NATIVE);
    else defineSub(stash.glob(name), sub.body, { ...NATIVE, ...sub });
  }
  return stash;
}

/** Fills a package. One that exports anything gets Exporter's `import`, unless it has its own. */
export function defineModule(packageName: string, definition: ModuleDefinition): Stash {
  const stash = defineSubs(packageName, definition.subs ?? {});
  if (definition.version !== undefined) stash.glob("VERSION").scalar.set(definition.version);
  if (definition.isa) stash.glob("ISA").array.assign([...definition.isa]);
  if (definition.export) stash.glob("EXPORT").array.assign([...definition.export]);
  if (definition.exportOk) stash.glob("EXPORT_OK").array.assign([...definition.exportOk]);
  for (const [tag, names] of Object.entries(definition.exportTags ?? {}))
    stash.glob("EXPORT_TAGS").hash.set(tag, newArray([...names]));
  for (const [name, value] of Object.entries(definition.constants ?? {}))
    stash.glob(name).setCode(constantSub(value, packageName, name));
  if (definition.export || definition.exportOk) {
    // Programs inherit from Exporter without loading it, counting on some other module to have.
    loadNative("Exporter.pm", installExporter);
    if (!Object.hasOwn(definition.subs ?? {}, "import"))
      stash.glob("import").setCode(stashNamed("Exporter").glob("import").code);
  }
  return stash;
}
