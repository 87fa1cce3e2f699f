// A distribution's META and MYMETA files, in versions 1 and 2 of CPAN::Meta::Spec.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse as parseYaml } from "yaml";
import { isModuleName } from "./releases.ts";
import { joinRanges, NO_VERSION } from "./versions.ts";

/** The range of versions that will do, by module. */
export type Requirements = Record<string, string>;
export type Prerequisites = Record<"configure" | "build" | "test" | "runtime", Requirements>;

export interface Meta {
  name: string | undefined;
  prerequisites: Prerequisites;
  /** The version of each package. Empty if the file does not say. */
  provides: Record<string, string>;
  /** The author's promise that the build script does nothing but the usual. */
  isStatic: boolean;
}

type Fields = Record<string, unknown>;

function fieldsOf(value: unknown): Fields {
  return typeof value === "object" && value !== null ? (value as Fields) : {};
}

function modulesIn(value: unknown): [string, unknown][] {
  return Object.entries(fieldsOf(value)).filter(([module]) => isModuleName(module));
}

/** Module::Build once dumped versions as objects. */
function versionText(value: unknown): string {
  const text = String(fieldsOf(value).original ?? value ?? "");
  return /^[v\d.<>=!\s][\w.,<>=!\s-]*$/.test(text) ? text.trim() : "";
}

export function mergeRequirements(...lists: Requirements[]): Requirements {
  const merged = new Map<string, string>();
  for (const [module, range] of lists.flatMap((list) => Object.entries(list)))
    merged.set(module, joinRanges([merged.get(module) ?? "0", range]));
  return Object.fromEntries(merged);
}

/** Takes both versions' fields: `prereqs.runtime.requires`, and `requires`. */
export function prerequisitesIn(fields: Fields): Prerequisites {
  const phase = (name: string, oldName: string): Requirements => {
    const listed = fieldsOf(fieldsOf(fields.prereqs)[name]).requires ?? fields[oldName];
    return Object.fromEntries(
      modulesIn(listed).map(([module, range]) => [module, versionText(range) || "0"]),
    );
  };
  return {
    configure: phase("configure", "configure_requires"),
    build: phase("build", "build_requires"),
    test: phase("test", "test_requires"),
    runtime: phase("runtime", "requires"),
  };
}

/** Many old releases have a META.yml that is not YAML. Their build script says all that matters. */
function readFields(path: string): Fields | undefined {
  try {
    const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
    if (path.endsWith(".json")) return fieldsOf(JSON.parse(text));
    return fieldsOf(parseYaml(text, { schema: "failsafe", uniqueKeys: false, logLevel: "error" }));
  } catch {
    return undefined;
  }
}

/** Reads the first of the files that is there and makes sense. */
export function readMeta(directory: string, ...stems: ("MYMETA" | "META")[]): Meta {
  const files = stems.flatMap((stem) => [`${stem}.json`, `${stem}.yml`]);
  let fields: Fields | undefined;
  for (const file of files) fields ??= readFields(join(directory, file));
  fields ??= {};
  const provided = modulesIn(fields.provides).map(([module, details]) => [
    module,
    versionText(fieldsOf(details).version) || NO_VERSION,
  ]);
  return {
    name: typeof fields.name === "string" ? fields.name.replaceAll("::", "-") : undefined,
    prerequisites: prerequisitesIn(fields),
    provides: Object.fromEntries(provided),
    isStatic: String(fields.x_static_install) === "1" && String(fields.dynamic_config) === "0",
  };
}
