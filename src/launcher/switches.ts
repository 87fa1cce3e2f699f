// perl's command-line switches.

export interface Switches {
  /** `-e` and `-E` */
  lines: string[];
  /** `-E` */
  allFeatures: boolean;
  /** `-I` */
  lib: string[];
  /** `-M` and `-m`, as statements. */
  uses: string[];
  loop?: "-n" | "-p";
  /** `-a` */
  autosplit: boolean;
  /** `-F` */
  splitPattern?: string;
  /** `-l` */
  chomp: boolean;
  /** `$/`; null to read whole files. */
  inputSeparator: string | null;
  /** `$\` */
  outputSeparator?: string | null;
  /** `-i`, with the extension for backups. */
  inPlace?: string;
  /** `-w` */
  warn: boolean;
  /** `-W` and `-X` */
  forcedWarnings?: boolean;
  /** `-c` */
  checkOnly: boolean;
  /** `-s` */
  variablesFromArguments: boolean;
  /** `-S` */
  searchPath: boolean;
  /** `-x`, with the directory to change to. */
  extract?: string;
  /** `-C`, as the bits of `${^UNICODE}`. */
  unicode?: number;
  /** `-v`, `-V` and `-h`, which print something in place of running a program. */
  information?: string;
}

/** A mistake on the command line. The message is worded as perl words it. */
export class UsageError extends Error {
  readonly status: number;

  constructor(message: string, status: number = 255) {
    super(message);
    this.status = status;
  }
}

export const UNICODE_FLAGS = { I: 1, O: 2, E: 4, S: 7, i: 8, o: 16, D: 24, A: 32, L: 64, a: 256 };

export function defaultSwitches(): Switches {
  return {
    lines: [],
    allFeatures: false,
    lib: [],
    uses: [],
    autosplit: false,
    chomp: false,
    inputSeparator: "\n",
    warn: false,
    checkOnly: false,
    variablesFromArguments: false,
    searchPath: false,
  };
}

function unicodeBits(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  let bits = 0;
  for (const letter of text || "SDL") {
    if (!Object.hasOwn(UNICODE_FLAGS, letter))
      throw new UsageError(`Unknown Unicode option letter '${letter}'.`);
    bits |= UNICODE_FLAGS[letter as keyof typeof UNICODE_FLAGS];
  }
  return bits;
}

function useStatement(letter: string, text: string): string {
  if (text === "") throw new UsageError(`Missing argument to -${letter}.`);
  const [, minus, module, rest] = /^(-?)([\w:]*)([^]*)$/.exec(text)!;
  if (module === "")
    throw new UsageError(
      minus && !rest
        ? `Missing argument to -${letter}-.`
        : `Module name required with -${letter} option.`,
    );
  if (module.replaceAll("::", "").includes(":"))
    throw new UsageError(
      `Invalid module name ${module} with -${letter} option: contains single ':'.`,
    );
  const head = `${minus ? "no" : "use"} ${module}`;
  if (rest.startsWith("="))
    return `${head} split(/,/,'${rest.slice(1).replace(/['\\]/g, "\\$&")}');`;
  if (letter === "M") return `${head}${rest};`;
  if (rest !== "") throw new UsageError(`Can't use '${rest[0]}' after -mname.`);
  return `${head} ();`;
}

function recordSeparator(digits: string): string | null {
  if (/^x/i.test(digits)) return String.fromCodePoint(parseInt(digits.slice(1), 16));
  const code = parseInt(`0${digits}`, 8);
  if (code > 0o377) return null;
  return code === 0 && digits !== "" ? "" : String.fromCharCode(code);
}

/** The switches that are a letter and nothing more. False if `letter` is not one. */
function applyFlag(switches: Switches, letter: string): boolean {
  if (letter === "n") switches.loop ??= "-n";
  else if (letter === "p") switches.loop = "-p";
  else if (letter === "a") switches.autosplit = true;
  else if (letter === "g") switches.inputSeparator = null;
  else if (letter === "w") switches.warn = true;
  else if (letter === "W" || letter === "X") switches.forcedWarnings = letter === "W";
  else if (letter === "c") switches.checkOnly = true;
  else if (letter === "s") switches.variablesFromArguments = true;
  else if (letter === "S") switches.searchPath = true;
  else if (letter === "v") switches.information = "-v";
  else if (letter === "h" || letter === "?") switches.information = "-h";
  // -f and -U turn off things that pl2js does not do.
  else return letter === "f" || letter === "U";
  return true;
}

/** Applies one word of switches, without its dash. `nextWord` supplies a value that stands apart. */
function applyCluster(
  switches: Switches,
  cluster: string,
  nextWord: () => string | undefined,
): void {
  let rest = cluster;
  const take = (pattern: RegExp = /^[^]*/): string => {
    const taken = pattern.exec(rest)![0];
    rest = rest.slice(taken.length);
    return taken;
  };
  while (rest !== "") {
    const letter = take(/^[^]/);
    if (applyFlag(switches, letter)) continue;
    switch (letter) {
      case "e":
      case "E": {
        const line = take() || nextWord();
        if (line === undefined) throw new UsageError(`No code specified for -${letter}.`);
        switches.lines.push(line);
        switches.allFeatures ||= letter === "E";
        break;
      }
      case "I": {
        const directory = take() || nextWord();
        if (!directory) throw new UsageError("No directory specified for -I");
        switches.lib.push(directory);
        break;
      }
      case "M":
      case "m":
        switches.uses.push(useStatement(letter, take()));
        break;
      case "0":
        switches.inputSeparator = recordSeparator(take(/^(?:[xX][\da-fA-F]+$|[0-7]{0,3})/));
        break;
      case "l": {
        const digits = take(/^0?[0-7]{0,3}/);
        const inherited = switches.inputSeparator === "" ? "\n\n" : switches.inputSeparator;
        switches.outputSeparator =
          digits === "" ? inherited : String.fromCharCode(parseInt(digits, 8) & 0xff);
        switches.chomp = true;
        break;
      }
      case "F":
        switches.splitPattern = take(/^\S*/);
        switches.autosplit = true;
        break;
      case "i":
        switches.inPlace = take(/^\S*/);
        break;
      case "C":
        switches.unicode = unicodeBits(take(/^\S*/));
        break;
      case "x":
        switches.extract = take();
        break;
      case "V":
        switches.information = `-V${take()}`;
        break;
      case " ":
        // The system passes all of a #! line's switches as one word.
        if (take(/^ *-?/).endsWith("-")) break;
        return;
      case "t":
      case "T":
        // Running on without the checks that the author asked for is unsafe, so the user must say so.
        if (process.env.PL2JS_IGNORE_TAINT === "1") break;
        throw new UsageError(
          `Taint checks (-${letter}) are not supported by pl2js. To run without them, set PL2JS_IGNORE_TAINT=1.`,
        );
      case "d":
      case "D":
      case "u":
        throw new UsageError(`The -${letter} switch is not supported by pl2js.`);
      default:
        throw new UsageError(
          `Unrecognized switch: -${letter}${rest}  (-h will show valid options).`,
        );
    }
  }
}

const LONG_SWITCHES: Record<string, string> = { "--help": "-h", "--version": "-v" };

/** Applies the switches at the start of `words`, and gives the words that follow them. */
export function applySwitches(switches: Switches, words: readonly string[]): string[] {
  const rest = [...words];
  while (rest.length > 0 && /^-./s.test(rest[0])) {
    const word = rest.shift()!;
    if (word === "--") break;
    applyCluster(switches, (LONG_SWITCHES[word] ?? word).slice(1), () => rest.shift());
  }
  return rest;
}

/** Applies the switches on a program's `#!` line, if it names perl. */
export function applyShebang(switches: Switches, source: string): void {
  const line = /^(?:\xef\xbb\xbf)?[ \t]*:?#!(.*)/.exec(source)?.[1] ?? "";
  const text = /(?:perl|pl2js\S* run)\S*[ \t]+(-.*)/.exec(line)?.[1];
  if (text === undefined) return;
  const own: Switches = { ...switches, lib: [], lines: [] };
  // An editor's mode line, `-*- perl -*-`, and a comment end the switches.
  applySwitches(
    own,
    text
      .replace(/-\*.*|\s#.*/, "")
      .trim()
      .split(/\s+/),
  );
  if (own.lines.length > 0) throw new UsageError("Can't emulate -e on #! line.");
  Object.assign(switches, own, {
    lib: [...own.lib.reverse(), ...switches.lib],
    lines: switches.lines,
  });
}
