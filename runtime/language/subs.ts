// Signatures, lexical subs and the other things that subs need beyond a call.
import {
  callCode,
  captureVariables,
  Code,
  constantSub,
  type Counted,
  currentPackage,
  fail,
  type Frame,
  LIST,
  PerlArray,
  type PerlHash,
  SCALAR,
  scoped,
  type Slot,
  state,
  type SubBody,
  type SubOptions,
  warnByDefault,
} from "../core/index.ts";

function failInCaller(frame: Frame, message: string): never {
  state.position = frame.position;
  return fail(message);
}

/** `slurpy` is the sigil of a final array or hash. */
export function checkSignature(
  args: Frame,
  required: number,
  most: number,
  slurpy?: "@" | "%",
): void {
  const count = args.length;
  if (count < required || (count > most && slurpy !== "@"))
    refuseArguments(args, required, most, slurpy);
}

function refuseArguments(
  args: Frame,
  required: number,
  most: number,
  slurpy: string | undefined,
): void {
  const count = args.length;
  const name = args.code!.fullName;
  if (count >= required && slurpy === "%") {
    if ((count - most) % 2 === 1)
      failInCaller(args, `Odd name/value argument for subroutine '${name}'`);
    return;
  }
  const own = args.code!.traits.hasInvocant ? 1 : 0;
  if (count < own)
    failInCaller(args, `Cannot invoke method "${args.code!.name}" on a non-instance`);
  const isFew = count < required;
  const limit = isFew ? "at least " : "at most ";
  const bound = required === most && slurpy === undefined ? "" : limit;
  failInCaller(
    args,
    `Too ${isFew ? "few" : "many"} arguments for subroutine '${name}' (got ${count - own}; expected ${bound}${(isFew ? required : most) - own})`,
  );
}

/** `my sub name`, before its body is given. */
export function mySub(name: string): Code {
  return scoped(new Code(undefined, "", name));
}

export function defineLexicalSub(
  code: Code,
  body: SubBody,
  captures: Counted[],
  options: SubOptions = {},
): void {
  code.releaseContents();
  code.body = body;
  code.prototype = options.prototype;
  code.traits = options;
  // Owning itself, a recursive sub would never be freed.
  captureVariables(
    code,
    captures.filter((variable) => variable !== code),
  );
}

export function isDefinedSub(code: Code | undefined): boolean {
  return code !== undefined && code.isDefined;
}

/** `undef &name` */
export function undefineSub(code: Code | undefined): void {
  if (code === undefined) return;
  if (code.depth > 0) fail("Can't undef active subroutine");
  if (code.traits.constant)
    warnByDefault(
      "misc",
      `Constant subroutine ${code.name === "__ANON__" ? "(anonymous)" : code.name} undefined`,
    );
  code.undefine();
}

/** `sub :const {...}` runs at once, and stands for the value that it gave. */
export function frozenSub(code: Code): Code {
  return constantSub(callCode(code, [], SCALAR), currentPackage(), "__ANON__");
}

/** An array or hash as the result of an lvalue sub. */
export function aggregateLvalue(aggregate: PerlArray | PerlHash, frame: Frame): Slot | Slot[] {
  const isArray = aggregate instanceof PerlArray;
  if (frame.want !== LIST) return isArray ? aggregate.length : aggregate.scalar();
  // `assignList` fills an array or hash that it is given as a target.
  if (frame.extras?.isAssigned) return [aggregate];
  return isArray ? aggregate.cells() : aggregate.aliasedPairs();
}

/** An lvalue sub may return `%h{...}` to be aliased, but not to be assigned to. */
export function refusePairsAsTarget(frame: Frame, description: string): void {
  const isScalar = frame.want !== LIST && description.includes("hash");
  if (frame.extras?.isAssigned)
    fail(`Can't modify ${description} in ${isScalar ? "scalar" : "list"} assignment`);
}
