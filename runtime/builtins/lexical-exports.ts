// `builtin::export_lexically`. What it is given goes into a package of its own, and a key of `%^H`
// has the parser declare the name as if by `our` in that package.
import {
  Code,
  fail,
  type Frame,
  fromChars,
  PerlArray,
  PerlHash,
  placeAt,
  Referent,
  ScalarRef,
  stashNamed,
  str,
  type Value,
} from "../core/index.ts";
import { hintHash } from "../core/compiling.ts";
import { LEXICAL_EXPORT_HINT } from "./newer-perl.ts";

const KINDS = {
  "&": [Code, "a CODE"],
  $: [ScalarRef, "a SCALAR"],
  "@": [PerlArray, "an ARRAY"],
  "%": [PerlHash, "a HASH"],
} as const;

/** Named for the place of the `use`, which is the same when compiled code replays it. */
function packageFor(args: Frame): string {
  let frame: Frame | undefined = args;
  while (frame !== undefined && frame.code?.name !== "BEGIN") frame = frame.parent;
  if (frame === undefined) fail("export_lexically can only be called at compile time");
  const { pragmas, line } = placeAt(frame.position);
  const file = pragmas.file.replace(/[^A-Za-z\d]/g, (each) => `_${each.charCodeAt(0)}_`);
  return `builtin::exports::in_${file}_line_${line}`;
}

function exportOne(owner: string, written: string, referent: Value): void {
  const [, sigil = "&", name] = /^([$@%&])?(.*)$/s.exec(written)!;
  const [kind, description] = KINDS[sigil as keyof typeof KINDS];
  if (!(referent instanceof Referent))
    fail("Second argument to export_lexically() must be a reference");
  if (!(referent instanceof kind)) fail(`Lexical export requires ${description} reference`);
  stashNamed(owner).glob(name).assign(referent);
  hintHash().set(fromChars(LEXICAL_EXPORT_HINT + sigil + name), owner);
}

export function exportLexically(args: Frame): void {
  const owner = packageFor(args);
  if (args.length % 2 === 1) fail("Odd number of elements in export_lexically");
  for (let at = 0; at < args.length; at += 2) exportOne(owner, str(args.get(at)), args.get(at + 1));
}
