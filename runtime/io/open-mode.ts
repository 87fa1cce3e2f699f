// The little language of `open`'s second argument.
import { fail, warnIf } from "../core/index.ts";
import { EPIPE } from "../host/errno.ts";
import { O_APPEND, O_CREAT, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY } from "../host/types.ts";
import { setErrno } from "../os/errno.ts";
import { parseLayers } from "./layers.ts";

export interface OpenMode {
  /** "alias" is `&=`, which shares a descriptor, and "standard" is the name "-". */
  kind: "file" | "pipe" | "dup" | "alias" | "standard";
  flags: number;
  layers: string;
  /** With two arguments: the file, command or handle that follows the mode. */
  target?: string;
}

const FLAGS: Readonly<Record<string, number>> = {
  "<": O_RDONLY,
  ">": O_WRONLY | O_CREAT | O_TRUNC,
  ">>": O_WRONLY | O_CREAT | O_APPEND,
  "+<": O_RDWR,
  "+>": O_RDWR | O_CREAT | O_TRUNC,
  "+>>": O_RDWR | O_CREAT | O_APPEND,
};

const REDIRECTION = /^(\+?(?:<|>>?))\s*?(&=?)?[ \t\n\r\f]*([^]*)$/;

function trim(text: string): string {
  return text.replace(/^[ \t\n\r\f]+|(?<![ \t\n\r\f])[ \t\n\r\f]+$/g, "");
}

function kindOf(ampersand: string | undefined): OpenMode["kind"] {
  if (ampersand === undefined) return "file";
  return ampersand === "&" ? "dup" : "alias";
}

export function parseThreeArgumentMode(text: string): OpenMode {
  const mode = trim(text);
  const pipe = /^(\|-|-\|)\s*([^]*)$/.exec(mode);
  if (pipe !== null)
    return { kind: "pipe", flags: pipe[1] === "|-" ? O_WRONLY : O_RDONLY, layers: pipe[2] };
  const match = REDIRECTION.exec(mode);
  if (match === null || (/^[^:\w]/.test(match[3]) && parseLayers(match[3]) === undefined))
    fail(`Unknown open() mode '${mode}'`);
  return { kind: kindOf(match[2]), flags: FLAGS[match[1]], layers: match[3] };
}

function pipeMode(command: string, flags: number): OpenMode | undefined {
  if (command !== "") return { kind: "pipe", flags, layers: "", target: command };
  warnIf("pipe", "Missing command in piped open");
  return setErrno(EPIPE);
}

export function parseTwoArgumentMode(text: string): OpenMode | undefined {
  const mode = trim(text);
  if (mode[0] === "|") {
    const isTwoWay = mode.length > 1 && mode.endsWith("|");
    if (isTwoWay) warnIf("pipe", "Can't open bidirectional pipe");
    return pipeMode(trim(mode.slice(1, isTwoWay ? -1 : undefined)), O_WRONLY);
  }
  const match = REDIRECTION.exec(mode);
  if (match === null && mode.endsWith("|")) return pipeMode(trim(mode.slice(0, -1)), O_RDONLY);
  const [, direction, ampersand, target] = match ?? [mode, "<", undefined, mode];
  const kind = target === "-" && ampersand === undefined ? "standard" : kindOf(ampersand);
  return { kind, flags: FLAGS[direction!], layers: "", target };
}
