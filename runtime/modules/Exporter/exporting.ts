// What Exporter's `import` does, for Exporter itself and for the native modules. The rules
// follow perl's Exporter::Heavy, which itself takes over for what is rare.
import {
  arrayOf,
  call,
  callMethodNamed,
  fail,
  findGlob,
  findMethod,
  fromChars,
  type Glob,
  globNamed,
  IMPORTED,
  LIST,
  mainGlob,
  type Stash,
  stashNamed,
  str,
  truthy,
  type Value,
  VOID,
  warnIfRedefined,
  warnText,
} from "../../core/index.ts";
import { requireFile } from "../../program/require.ts";

/** A pattern in an import list that means the same to JavaScript. */
const PLAIN_PATTERN =
  /^(?:[\w^$|.]|\\[AZzdw]|\[\^?[\w-]+\]|\((?:\?[:=!])?(?![?*])|\)|[*+?](?!\+))*$/;

/** Whether the import has a pattern that needs Perl's regexes, or is to be traced. */
function needsHeavy(requested: readonly Value[]): boolean {
  const patterns = requested.flatMap((name) => /^!?\/(.*)\/$/.exec(str(name))?.[1] ?? []);
  return (
    truthy(findGlob("Exporter::Verbose")?.scalar.get()) ||
    !patterns.every((pattern) => PLAIN_PATTERN.test(pattern))
  );
}

function namesIn(stash: Stash, arrayName: string): string[] {
  const values = stash.globs.get(arrayName)?.slots.array?.values() ?? [];
  return values.map((value) => withoutAmpersand(str(value)));
}

function withoutAmpersand(name: string): string {
  return name[0] === "&" ? name.slice(1) : name;
}

/** Resolves `:tag`, `/pattern/` and `!negation` to plain names. */
function expand(stash: Stash, specifications: string[], errors: string[]): string[] {
  const names = new Set(specifications[0][0] === "!" ? namesIn(stash, "EXPORT") : []);
  for (const specification of specifications) {
    const removes = specification[0] === "!";
    const rest = removes ? specification.slice(1) : specification;
    let matched = [withoutAmpersand(rest)];
    if (rest === ":DEFAULT") {
      matched = namesIn(stash, "EXPORT");
    } else if (rest[0] === ":") {
      const tagged = stash.glob("EXPORT_TAGS").hash.get(fromChars(rest.slice(1)));
      if (tagged === undefined) {
        warnText(`"${rest.slice(1)}" is not defined in %${stash.name}::EXPORT_TAGS`);
        errors.push("");
      }
      const members = tagged === undefined ? [] : arrayOf(tagged).values();
      matched = members.map((name) => withoutAmpersand(str(name)));
    } else if (/^\/.*\/$/.test(rest)) {
      const pattern = new RegExp(rest.slice(1, -1).replace(/\\A/g, "^").replace(/\\z/gi, "$"));
      matched = [...namesIn(stash, "EXPORT"), ...namesIn(stash, "EXPORT_OK")].filter((name) =>
        pattern.test(name),
      );
    }
    for (const name of matched) {
      if (removes) names.delete(name);
      else names.add(name);
    }
  }
  return [...names];
}

/** The names to export for an import list. A number in it is a version to check. */
function select(stash: Stash, requested: readonly Value[]): string[] {
  const errors: string[] = [];
  let names = requested.map((name) => str(name));
  if (names.some((name) => /^[/!:]/.test(name))) names = expand(stash, names, errors);
  const allowed = new Set([...namesIn(stash, "EXPORT"), ...namesIn(stash, "EXPORT_OK")]);
  const selected: string[] = [];
  for (const name of names.map(withoutAmpersand)) {
    if (allowed.has(name)) {
      selected.push(name);
    } else if (/^\d/.test(name)) {
      callMethodNamed("VERSION", [stash.nameValue, name], VOID);
      if (names.length === 1) return namesIn(stash, "EXPORT");
      if (names.length === 2 && names[1] === "") return [];
    } else {
      errors.push(`"${name}" is not exported by the ${stash.name} module`);
    }
  }
  if (errors.length > 0)
    fail([...errors.filter(Boolean), "Can't continue after import errors"].join("\n"));
  return selected;
}

/** Gives the module's `export_fail` its say on the names in `@EXPORT_FAIL`. */
function checkFailures(stash: Stash, names: string[]): void {
  const doubtful = new Set(namesIn(stash, "EXPORT_FAIL"));
  let failed: Value[] = names.filter((name) => doubtful.has(name));
  if (failed.length > 0 && findMethod(stash, "export_fail"))
    failed = callMethodNamed("export_fail", [stash.nameValue, ...failed], LIST);
  for (const name of failed)
    warnText(`"${str(name)}" is not implemented by the ${stash.name} module on this architecture`);
  if (failed.length > 0) fail("Can't continue after import errors");
}

/** `*target = \&source`, or with another sigil, as if done from a third package. */
export function importSlot(target: Glob, source: Glob, sigil: string): void {
  if (sigil === "*") {
    target.assign(source);
    target.imported = IMPORTED.$ | IMPORTED["@"] | IMPORTED["%"] | IMPORTED["&"];
    return;
  }
  if (sigil === "$") target.setScalar(source.scalar);
  else if (sigil === "@") target.setArray(source.array);
  else if (sigil === "%") target.setHash(source.hash);
  else {
    // Exporter has no `use warnings`, so only `-w` and the default warnings apply.
    if (target.code?.traits.constant)
      warnIfRedefined(target.code, source.declareCode(), target.fullName);
    else if (
      target.code?.isDefined &&
      target.code !== source.code &&
      target.code.packageName !== "autouse" &&
      truthy(mainGlob("\x17").scalar.get())
    )
      warnText(`Subroutine ${target.fullName} redefined`);
    target.setCode(source.declareCode());
  }
  target.imported |= IMPORTED[sigil as keyof typeof IMPORTED];
}

/** Exports from one package to another, as `use Module LIST` asks. */
export function exportSymbols(
  packageName: string,
  targetPackage: string,
  requested: readonly Value[],
): void {
  const stash = stashNamed(packageName);
  if (needsHeavy(requested)) {
    requireFile("Exporter/Heavy.pm");
    call(
      globNamed("Exporter::Heavy::heavy_export"),
      [stash.nameValue, fromChars(targetPackage), ...requested],
      VOID,
    );
    return;
  }
  const names = requested.length === 0 ? namesIn(stash, "EXPORT") : select(stash, requested);
  checkFailures(stash, names);
  const target = stashNamed(targetPackage);
  for (const name of names) {
    const hasSigil = /^[^\w\x80-\uffff]/.test(name);
    if (hasSigil && !"$@%*".includes(name[0])) fail(`Can't export symbol: ${name}`);
    const bare = hasSigil ? name.slice(1) : name;
    importSlot(target.glob(bare), stash.glob(bare), hasSigil ? name[0] : "&");
  }
}
