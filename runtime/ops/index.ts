// Perl's operators and pure builtins, as compiled code calls them.
export {
  add,
  addTo,
  divide,
  divideBy,
  modulo,
  moduloBy,
  multiply,
  multiplyBy,
  negate,
  power,
  powerBy,
  subtract,
  subtractFrom,
} from "./arithmetic.ts";
export * from "./bitwise.ts";
export {
  chomp,
  chompCell,
  chomped,
  chop,
  chr,
  fc,
  lc,
  lcfirst,
  ord,
  quotemeta,
  uc,
  ucfirst,
} from "./characters.ts";
export {
  not,
  numCmp,
  numEq,
  numGe,
  numGt,
  numLe,
  numLt,
  numNe,
  strCmp,
  strEq,
  strGe,
  strGt,
  strLe,
  strLt,
  strNe,
  AS_VALUE,
} from "./compare.ts";
export {
  append,
  concat,
  interpolate,
  join,
  repeat,
  repeatList,
  reverseString,
  toStringValue,
} from "./concat.ts";
export { decrement, increment } from "./increment.ts";
export * from "./integer-arithmetic.ts";
export * from "./lists.ts";
export * from "./math.ts";
export * from "./overloading.ts";
export * from "./range.ts";
export * from "./sort.ts";
export { sortByKeys } from "./sort-by-key.ts";
export {
  assignSubstr,
  index,
  length,
  lengthOfEdited,
  replaceSubstr,
  rindex,
  substr,
  substrCell,
  substrOfEdited,
} from "./substr.ts";
export { crypt } from "./crypt/crypt.ts";
export { pack } from "./pack/pack.ts";
export { unpack, unpackFirst } from "./pack/unpack.ts";
export { smartmatch } from "./smartmatch.ts";
export { sprintf } from "./sprintf/sprintf.ts";
export { transliteration } from "./transliterate.ts";
export { assignVec, vec, vecCell } from "./vec.ts";
export { installUtf8Functions } from "./utf8-functions.ts";
export * from "./fused.ts";
export { appendToEdited } from "./edit-buffer.ts";

export { LONG } from "./growth.ts";
