// `pl2js/runtime/v2`: all that compiled code imports. The compiler's calls are checked against these
// declarations (src/operations/runtime.ts). A name may be added here, but none changed or removed.

// Values, variables, calls and scopes.
export { ALIAS, ALIASES, ALL_WARNINGS, arrayIn, arrayOf, AS_NUMBER, BEFORE_OPERATOR, BEFORE_READ, bless, callLvalue, callSharing, caught, cellOf, charOf, checkpoint, closure, codeOf, codeSite, copyOf, deleteLocal, die, elementOf, enter, enterNested, evalBlock, fail, field, findCode, globOf, hashIn, hashOf, hold, isa, isDefinedGlob, isDefinedScalar, keep, KEEP, keeper, keepTemporaries, leave, LIST, localArray, localCode, localElement, localGlob, localHash, localMatch, localScalar, methodSite, myAlias, myArray, myHash, myScalar, newArray, newHash, newRecord, numberIn, numeral, own, passOnSlots, readAll, readOnly, ref, resolveMethod, saveScalar, SCALAR, scalarIn, scalarOf, sharedSub, str, subFor, subIn, subSite, tailCall, text, truthy, valueOf, valuesOf, VOID, vstring, warn, warnByDefault, warnText } from "./core/index.ts";

// The constructs of the language.
export { advanceFlipFlop, aggregateLvalue, aliasedReferent, aliasElements, aliasScalar, aliasSlice, arrayResult, asList, assignList, assignLocalGlob, assignUnlessSelf, caughtGoto, caughtLoopExit, caughtReturn, cellsOf, checkSignature, chunks, constantSubject, defer, defineLexicalSub, deleteLocalSlice, deleteSlice, deleteSlicePairs, eachInRange, eachOfArray, eachOfList, emptiedOnLeave, enterLabels, enterLoop, flat, frozenSub, globToLocalize, gotoLabel, gotoValue, grepAliases, grepItems, hashResult, isDefinedSub, isInputLine, keepAll, keepResult, lastOf, listResult, localSlice, loopExit, mapItems, mySub, nextInstance, noteMatchedOnce, ownedForGood, postDecrement, postIncrement, referencesTo, refusePairsAsTarget, renewed, restarted, returning, reverseInPlace, slice, sliceCells, sliceOperands, slicePairCells, slicePairs, sliceRange, undefineSub, wantarray, writable } from "./language/index.ts";

// Operators and pure builtins.
export { abs, add, addTo, append, appendToEdited, arrayEach, arrayEachKey, arrayKeys, AS_VALUE, assignSubstr, assignVec, atan2, bitAnd, bitAndNot, bitNot, bitOr, bitXor, chomp, chompCell, chomped, chop, chr, concat, cos, crypt, decrement, deletedCell, divide, divideBy, exp, fc, hex, increment, index, int, intAdd, intBitAnd, intBitNot, intBitOr, intBitXor, intDivide, interpolate, intModulo, intMultiply, intNegate, intPower, intShiftLeft, intShiftRight, intSubtract, join, keysCell, lastIndexCell, lazyRange, lc, lcfirst, length, lengthOfEdited, listSlice, log, loopBound, modulo, moduloBy, multiply, multiplyBy, negate, not, numBitAnd, numBitNot, numBitOr, numBitXor, numCmp, numEq, numGe, numGt, numLe, numLt, numNe, oct, operateInVoid, ord, pack, power, powerBy, productMasked, productModulo, quotemeta, rand, range, removedCell, repeat, repeatList, replaceSubstr, reverseString, rindex, shiftLeft, shiftLeft32, shiftRight, sin, sizeAfter, smartmatch, sortByKeys, sortNumbers, sortStrings, sortWithGlobals, splice, sprintf, sqrt, srand, strBitAnd, strBitNot, strBitOr, strBitXor, strCmp, strEq, strGe, strGt, strLe, strLt, strNe, substr, substrCell, substrOfEdited, subtract, subtractFrom, toInteger, toStringValue, transliteration, uc, ucfirst, unpack, unpackFirst, vec, vecCell } from "./ops/index.ts";

// Patterns.
export { capture, codeBlock, dynamicPattern, failGlobally, installMatchVariables, matchAll, matches, matchList, matchNext, pattern, position, positionCell, qr, separated, setPosition, split, substitute, substituteAll, substituted } from "./regex/index.ts";

// Handles, files and commands.
export { backticks, binmode, chdir, chmod, chown, close, closedir, eof, eofAll, exec, fcntl, fileno, fileTest, flock, formline, formlineRepeats, getc, ioctl, link, linkTestOfHandle, lstat, mkdir, open, openDataHandle, opendir, pipe, print, printf, read, readdir, readLine, readLines, readlink, rename, rewinddir, rmdir, say, seek, seekdir, selected, selectHandle, selectReady, stackedFileTest, stat, symlink, sysopen, sysread, sysseek, system, syswrite, tell, telldir, truncate, umask, unlink, utime, vivifyHandle, wait, waitpid, write } from "./io/index.ts";

// The rest of the operating system.
export { alarm, endgrent, endpwent, exit, getgrent, getgrgid, getgrnam, getlogin, getpgrp, getppid, getpriority, getpwent, getpwnam, getpwuid, globFiles, globIterator, gmtime, kill, localtime, setgrent, setpriority, setpwent, sleep, time, times, unsupported } from "./os/index.ts";

// Ties.
export { tie, tied, untie } from "./tie/index.ts";

// The builtins that look into the interpreter.
export { applyAttributes, caller, installBuiltins, prototype, reset } from "./builtins/index.ts";

// Loading and compiling at run time.
export { doFile, requireFile, requireModule } from "./program/require.ts";
export { evalBytes, evalString, patternEvaluator } from "./program/string-eval.ts";
export { overloadedConstant, versionOperand } from "./program/unit.ts";
