// `caller`, and the view of the call stack that Carp and warnings share with it.
import {
  type Code,
  currentPackage,
  fail,
  findGlob,
  type Frame,
  fromChars,
  globNamed,
  integer,
  isVirtual,
  LIST,
  newHash,
  placeAt,
  pragmasAt,
  type Result,
  Scalar,
  type Slot,
  state,
  type Value,
  VOID,
  type Want,
} from "../core/index.ts";

/** `frame` or the nearest of its callers that Perl code can see. A native sub's frame is hidden. */
function visibleFrame(frame: Frame | undefined): Frame | undefined {
  while (frame?.code?.traits.native) frame = frame.parent;
  return frame;
}

/** The frame `level` calls above `frame`. */
export function frameAbove(frame: Frame | undefined, level: number): Frame | undefined {
  for (; level > 0 && frame !== undefined; level--) frame = visibleFrame(frame.parent);
  return level < 0 ? undefined : frame;
}

/** The package that made a call. */
export function callingPackage(frame: Frame): string {
  return pragmasAt(frame.position).package;
}

export function hasArguments(frame: Frame): boolean {
  return frame.code !== undefined && !frame.extras?.sharesArguments;
}

/** The arguments of a call. Perl still shows those that have been shifted off `@_`. */
export function originalArguments(frame: Frame): Slot[] {
  const { start, built } = frame;
  const items = frame.passed();
  if (built === undefined) return items;
  // Assigning to `@_` overwrites those.
  if (built.items !== frame.extras?.builtItems) return built.cells();
  const onlyShifted = built.start > 0 && built.items.length === items.length - start;
  return onlyShifted ? items : [...items.slice(0, start), ...built.cells()];
}

function exposeArguments(frame: Frame): void {
  const exposed = globNamed("DB::args").array;
  exposed.assign([]);
  if (isVirtual(exposed)) fail("Cannot set tied @DB::args");
  originalArguments(frame).forEach((slot, index) => {
    // @DB::args owns nothing, so looking at a call does not delay a destructor.
    const cell = slot instanceof Scalar ? slot : new Scalar(slot);
    const alias = new Scalar();
    alias.extend().magic = { get: () => cell.get(), set: (value) => void cell.set(value) };
    exposed.alias(index, alias);
  });
}

function hintHashValue(hintHash: Readonly<Record<string, Value>> = {}): Value {
  const pairs = Object.entries(hintHash).flatMap(([key, value]) => [fromChars(key), value]);
  return pairs.length === 0 ? undefined : newHash(pairs);
}

function describePlace(frame: Frame): Value[] {
  const { pragmas, line } = placeAt(frame.position);
  return [fromChars(pragmas.package), fromChars(pragmas.file), line];
}

/** An anonymous sub goes by its package's `*__ANON__`, so `local *__ANON__ = "name"` names it. */
export function nameOfCalled(code: Code): string {
  const glob = code.name === "__ANON__" ? findGlob(code.fullName) : undefined;
  return (glob?.slots.origin ?? code).fullName;
}

/** The eleven values of `caller EXPR`. */
export function describeFrame(frame: Frame): Value[] {
  const { hints = 0x100, warnings, hintHash } = pragmasAt(frame.position);
  const details = frame.extras?.eval;
  return [
    ...describePlace(frame),
    fromChars(frame.code === undefined ? "(eval)" : nameOfCalled(frame.code)),
    frame.code === undefined ? 0 : hasArguments(frame),
    frame.want === VOID ? undefined : frame.want === LIST,
    details?.text,
    details?.text === undefined ? undefined : details.isRequire === true,
    hints,
    warnings,
    hintHashValue(hintHash),
  ];
}

/** `caller`. Giving no level differs from giving undef. */
export function caller<W extends Want>(want: W, ...level: [Value?]): Result<W> {
  const frame = frameAbove(visibleFrame(state.frame), integer(level[0]));
  if (want !== LIST) return (frame && fromChars(callingPackage(frame))) as Result<W>;
  if (frame === undefined) return [] as Value[] as Result<W>;
  if (level.length === 0) return describePlace(frame) as Result<W>;
  if (hasArguments(frame) && currentPackage() === "DB") exposeArguments(frame);
  return describeFrame(frame) as Result<W>;
}
