// What kind of file a build starts from.
import { dirname, resolve, sep } from "node:path";
import { expandSwitches } from "../launcher/script.ts";
import {
  applyShebang,
  defaultSwitches,
  type Switches,
  UNICODE_FLAGS,
} from "../launcher/switches.ts";
import { moduleFile } from "./program.ts";

export interface ModuleIdentity {
  /** Its key in %INC. */
  name: string;
  package: string;
  /** The directory in which `require` would find it, and so the modules beside it. */
  root: string;
}

/** A module is known by the package that its path spells, or failing that by its first. */
export function identifyModule(file: string, source: string): ModuleIdentity {
  const path = resolve(file).replaceAll(sep, "/");
  const code = source.replace(/^=[a-z][^]*?(?:^=cut|$(?![^]))|^\s*#.*/gm, "");
  const packages = [...code.matchAll(/(?:^|[;{])\s*package\s+([\w:]+)/gm)].map(([, name]) => name);
  const spelled = packages.find((name) => path.endsWith(`/${moduleFile(name)}`));
  const name = spelled === undefined ? path.slice(path.lastIndexOf("/") + 1) : moduleFile(spelled);
  const isSpelledOut = file.replaceAll(sep, "/").endsWith(name);
  const root = isSpelledOut
    ? dirname(`${file.slice(0, -name.length)}-`)
    : path.slice(0, -name.length);
  return { name, package: spelled ?? packages[0] ?? "main", root };
}

function perlString(text: string): string {
  return `"${Array.from(text, (char) => `\\x{${char.codePointAt(0)!.toString(16)}}`).join("")}"`;
}

/** Compiled code has no launcher to set the variables that switches set, so Perl code does. */
function switchStatements(switches: Switches): string[] {
  const { inputSeparator, outputSeparator, inPlace } = switches;
  const statements: string[] = [];
  if (switches.warn || switches.forcedWarnings) statements.push("$^W = 1;");
  if (inputSeparator !== "\n")
    statements.push(`$/ = ${inputSeparator === null ? "undef" : perlString(inputSeparator)};`);
  if (typeof outputSeparator === "string") statements.push(`$\\ = ${perlString(outputSeparator)};`);
  if (inPlace !== undefined) statements.push(`$^I = ${perlString(inPlace)};`);
  if ((switches.unicode ?? 0) & UNICODE_FLAGS.A) statements.push("utf8::decode($_) for @ARGV;");
  if (switches.variablesFromArguments)
    statements.push(
      "while (@ARGV && $ARGV[0] =~ /^-./s) { my $word = shift @ARGV; last if $word eq '--';",
      "my ($name, $value) = $word =~ /^-([^=]*)(?:=(.*))?$/s; $name =~ s/(?<!^)-/_/g;",
      '${"main::$name"} = $value // 1; }',
    );
  return statements;
}

/** A script with the code that the switches of its `#!` line stand for, and their `-I`. */
export function expandScript(file: string, source: string): { source: string; lib: string[] } {
  const switches = defaultSwitches();
  try {
    applyShebang(switches, source);
  } catch (error) {
    throw new Error(`${file}:1:1: error: ${(error as Error).message}`);
  }
  const statements = switchStatements(switches);
  if (statements.length > 0) switches.uses.unshift(`BEGIN { ${statements.join(" ")} }`);
  return { source: expandSwitches(source, switches), lib: switches.lib };
}
