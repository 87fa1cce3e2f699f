// How a module written in TypeScript declares its package.
import { constantSub, newArray, type Stash, stashNamed, type Value } from "../core/index.ts";
import { defineSubs, type NativeSub } from "../core/native-subs.ts";
import { loadNative } from "../program/registry.ts";
import { install as installExporter } from "./Exporter.ts";

export { defineSubs, type NativeSub };

export interface ModuleDefinition {
  readonly version?: string;
  readonly isa?: readonly string[];
  readonly export?: readonly string[];
  readonly exportOk?: readonly string[];
  readonly exportTags?: Readonly<Record<string, readonly string[]>>;
  readonly subs?: Readonly<Record<string, NativeSub>>;
  readonly constants?: Readonly<Record<string, Value>>;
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
