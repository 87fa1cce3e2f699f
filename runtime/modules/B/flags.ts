// The flags that perl would have on a variable or a sub.
import {
  BIG,
  type Code,
  Dual,
  findStash,
  IV_MAX,
  looksLikeNumber,
  Numeral,
  Referent,
  type Scalar,
  Text,
  type Value,
  VString,
  WholeFloat,
} from "../../core/index.ts";

export const FLAGS = {
  SVf_IOK: 0x100,
  SVf_NOK: 0x200,
  SVf_POK: 0x400,
  SVf_ROK: 0x800,
  SVp_IOK: 0x1000,
  SVp_NOK: 0x2000,
  SVp_POK: 0x4000,
  SVf_PROTECT: 0x10000,
  SVs_OBJECT: 0x100000,
  SVs_GMG: 0x200000,
  SVs_SMG: 0x400000,
  SVs_RMG: 0x800000,
  SVf_FAKE: 0x1000000,
  SVf_READONLY: 0x8000000,
  SVf_UTF8: 0x20000000,
  SVf_IVisUV: 0x80000000,
  CVf_METHOD: 0x1,
  CVf_LVALUE: 0x2,
  CVf_CONST: 0x4,
  CVf_ISXSUB: 0x8,
  CVf_ANON: 0x80,
  GVf_IMPORTED_SV: 0x10,
  GVf_IMPORTED_AV: 0x20,
  GVf_IMPORTED_HV: 0x40,
  GVf_IMPORTED_CV: 0x80,
  GVf_IMPORTED: 0xf0,
} as const;

const INTEGER = 0x1100;
const FLOAT = 0x2200;
const STRING = 0x4400;

export function valueFlags(value: Value): number {
  if (typeof value === "number")
    return Number.isInteger(value) && Math.abs(value) < BIG ? INTEGER : FLOAT;
  if (typeof value === "bigint") return INTEGER + (value > IV_MAX ? FLAGS.SVf_IVisUV : 0);
  if (typeof value === "boolean") return INTEGER + FLOAT + STRING;
  if (value instanceof WholeFloat) return FLOAT;
  if (value instanceof Numeral && !(value.isUsed && looksLikeNumber(value)))
    return valueFlags(value.string);
  if (value instanceof Dual) return valueFlags(value.number) + valueFlags(value.string);
  if (value instanceof VString) return valueFlags(value.string);
  if (value instanceof Text) return STRING + FLAGS.SVf_UTF8;
  if (value instanceof Referent) return FLAGS.SVf_ROK;
  return typeof value === "string" ? STRING : 0;
}

export function cellFlags(cell: Scalar): number {
  return valueFlags(cell.get()) + (cell.extras?.readOnly ? FLAGS.SVf_READONLY : 0);
}

/** A sub whose name has been deleted from its package is anonymous from then on. */
export function isOrphan({ glob }: Code): boolean {
  return glob !== undefined && findStash(glob.packageName)?.globs.get(glob.name) !== glob;
}

export function subFlags(code: Code): number {
  const { traits, name } = code;
  return (
    (traits.method ? FLAGS.CVf_METHOD : 0) |
    (traits.lvalue ? FLAGS.CVf_LVALUE : 0) |
    (traits.constant ? FLAGS.CVf_CONST : 0) |
    (traits.native ? FLAGS.CVf_ISXSUB : 0) |
    (name === "__ANON__" || isOrphan(code) ? FLAGS.CVf_ANON : 0)
  );
}
