// From the command line to the text of the main program, and the variables that switches set.
import {
  decodeUtf8,
  fromChars,
  globNamed,
  mainGlob,
  type PerlArray,
  str,
  Text,
  warningSettings,
} from "../../runtime/core/index.ts";
import { type Switches, UNICODE_FLAGS } from "./switches.ts";
import { isWindows } from "../../runtime/host/index.ts";

function splitStatement(pattern: string | undefined): string {
  if (pattern === undefined) return "our @F = split(' ');";
  const isQuoted = /^(["'/]).*\1/.test(pattern);
  return `our @F = split(${isQuoted ? pattern : `q\0${pattern.replaceAll("\\", "\\\\")}\0`});`;
}

/** `-CL` makes the rest of `-C` depend on the locale. */
function effectiveUnicode({ unicode = 0 }: Switches): number {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const isUtf8Locale = /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || "");
  return unicode & UNICODE_FLAGS.L && !isUtf8Locale ? 0 : unicode;
}

function layerStatements(unicode: number): string[] {
  const statements = ["STDIN", "STDOUT", "STDERR"]
    .filter((_, descriptor) => unicode & (1 << descriptor))
    .map((handle) => `BEGIN { binmode ${handle}, ":utf8" }`);
  if (unicode & UNICODE_FLAGS.i) statements.push('use open IN => ":utf8";');
  if (unicode & UNICODE_FLAGS.o) statements.push('use open OUT => ":utf8";');
  return statements;
}

/** Closes the loop of `-n` or `-p` where the code ends. */
function withLoopEnd(source: string, prints: boolean): string {
  const end = /^__(?:END|DATA)__\b/m.exec(source)?.index ?? source.length;
  const code = source.slice(0, end).replace(/\n$/, "");
  const lastLine = code.split("\n").length;
  const afterPod = /^=[a-z]/m.test(code) ? "\n;\n=pod\n\n=cut" : "";
  const closing = prints ? ';} continue { print or die "-p destination: $!\\n" }' : ";}";
  return `${code}${afterPod}\n#line ${lastLine}\n${closing}\n${source.slice(end)}`;
}

/** The program with the code that its switches stand for. That code is on line 0, as in perl. */
export function expandSwitches(source: string, switches: Switches): string {
  const prelude = [...layerStatements(effectiveUnicode(switches)), ...switches.uses];
  if (switches.allFeatures) prelude.push("use feature ':5.36';");
  const loops = switches.loop !== undefined || switches.autosplit;
  if (loops) {
    prelude.push("LINE: while (defined($_ = readline ARGV)) {");
    if (switches.chomp) prelude.push("chomp;");
    if (switches.autosplit) prelude.push(splitStatement(switches.splitPattern));
  }
  if (prelude.length === 0) return source;
  const code = source.replace(/^\xef\xbb\xbf/, "");
  return `#line 0\n${prelude.join(" ")}\n#line 1\n${loops ? withLoopEnd(code, switches.loop === "-p") : code}`;
}

/** Perl hands a script to the interpreter that its `#!` line names, if that is not itself. */
export function handedToInterpreter(source: string): string | undefined {
  const line = /^#![ \t]*(\S.*)/.exec(source)?.[1];
  // Windows has no such interpreters, and perl there takes the line for a comment.
  if (isWindows || line === undefined || /perl|indir|pl2js/.test(line)) return undefined;
  // Such a script is Perl as well as shell, and would only have the shell start a real perl on it.
  if (/\bexec\b.*perl/i.test(source)) return undefined;
  const words = line.match(/\S+/g)!.map((word) => `'${word.replace(/['\\]/g, "\\$&")}'`);
  return `exec { ${words[0]} } ${words.join(", ")}, $0, @ARGV; die "Can't exec ", ${words[0]};`;
}

/** `-s`: `-name` sets `$name`, and `-name=value` gives it a value. */
function takeVariables(args: PerlArray): void {
  while (/^-./s.test(str(args.get(0)))) {
    const word = str(args.shift());
    if (word === "--") return;
    const [, name, value] = /^-([^=]*)(?:=(.*))?$/s.exec(word)!;
    const glob = globNamed(`main::${name.replace(/(?<!^)-/g, "_")}`);
    glob.scalar.set(value ?? 1);
  }
}

function decodeArguments(args: PerlArray): void {
  for (const cell of args.cells()) {
    const chars = decodeUtf8(str(cell.get()));
    if (chars !== undefined) cell.set(new Text(chars));
  }
}

export function setSwitchVariables(switches: Switches): void {
  const { inputSeparator, outputSeparator } = switches;
  if (inputSeparator !== "\n")
    mainGlob("/").scalar.set(inputSeparator === null ? undefined : fromChars(inputSeparator));
  if (typeof outputSeparator === "string") mainGlob("\\").scalar.set(fromChars(outputSeparator));
  if (switches.inPlace !== undefined) mainGlob("\t").scalar.set(switches.inPlace);
  if (switches.warn || switches.forcedWarnings) mainGlob("\x17").scalar.set(1);
  if (switches.checkOnly) mainGlob("\x03").scalar.store(1);
  if (switches.unicode !== undefined) mainGlob("\x15NICODE").scalar.store(switches.unicode);
  warningSettings.forced = switches.forcedWarnings;
  const args = mainGlob("ARGV").array;
  if (switches.variablesFromArguments) takeVariables(args);
  if (effectiveUnicode(switches) & UNICODE_FLAGS.A) decodeArguments(args);
}
