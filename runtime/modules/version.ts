// What `use version` adds to the class, which is always there: see runtime/builtins/version-class.ts.
import {
  callMethodNamed,
  closure,
  currentPackage,
  type Frame,
  type Glob,
  SCALAR,
  stashNamed,
  str,
} from "../core/index.ts";
import { pattern } from "../regex/pattern.ts";
import { qr } from "../regex/qr.ts";
import { defineSubs } from "./define.ts";
import { registerCategory } from "./warnings/masks.ts";

const STRICT_INTEGER = "(?:0|[1-9][0-9]*)";
const ALPHA = "(?:_[0-9]+)?";

const PATTERNS: Record<string, string> = {
  STRICT_DECIMAL_VERSION: `${STRICT_INTEGER}(?:\\.[0-9]+)?`,
  STRICT_DOTTED_DECIMAL_VERSION: `v${STRICT_INTEGER}(?:\\.[0-9]{1,3}){2,}`,
  LAX_DECIMAL_VERSION: `[0-9]+(?:\\.[0-9]+|\\.)?${ALPHA}|\\.[0-9]+${ALPHA}`,
  LAX_DOTTED_DECIMAL_VERSION: `v[0-9]+(?:(?:\\.[0-9]+)+${ALPHA})?|[0-9]*(?:\\.[0-9]+){2,}${ALPHA}`,
};

function patternNamed(name: string): string | undefined {
  if (name !== "STRICT" && name !== "LAX")
    return Object.hasOwn(PATTERNS, name) ? PATTERNS[name] : undefined;
  const forms = `${PATTERNS[`${name}_DOTTED_DECIMAL_VERSION`]}|${PATTERNS[`${name}_DECIMAL_VERSION`]}`;
  return name === "LAX" ? `undef|${forms}` : forms;
}

function definePattern(glob: Glob): void {
  const source = patternNamed(glob.name);
  if (source !== undefined) glob.scalar.set(qr(pattern(source, "x")));
}

function conforms(args: Frame, rules: "STRICT" | "LAX"): boolean {
  return new RegExp(`^(?:${patternNamed(rules)})$`).test(str(args.get(0)));
}

function importFunctions(args: Frame): void {
  const className = args.get(0);
  const names = args.length > 1 ? args.values(1).map((name) => str(name)) : ["qv"];
  const target = stashNamed(currentPackage());
  for (const name of names) {
    if (name === "is_lax" || name === "is_strict")
      target.glob(name).setCode(stashNamed("version").glob(name).code);
    else if ((name === "qv" || name === "declare") && !target.glob(name).code?.isDefined)
      target.glob(name).setCode(
        closure((inner) => callMethodNamed(name, [className, inner.get(0)], SCALAR), undefined, {
          native: true,
        }),
      );
  }
}

export function install(): void {
  registerCategory("version");
  const stash = defineSubs("version", {
    import: importFunctions,
    is_lax: (args) => conforms(args, "LAX"),
    is_strict: (args) => conforms(args, "STRICT"),
  });
  stash.glob("VERSION").scalar.set("0.9929");
  stash.glob("CLASS").scalar.set("version");
  stash.populateWith(definePattern);
}
