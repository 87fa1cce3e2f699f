// `no overloading`. With a list, `$^H{overloading}` names the operators that are off.
import { fail, HINT_LOCALIZE_HH, HINT_NO_OVERLOADING, str, type Value } from "../core/index.ts";
import { compiling, hintHash } from "../core/compiling.ts";
import { defineSubs } from "./define.ts";
import { isOverloadable } from "./overload/operators.ts";

const KEY = "overloading";

function operatorsIn(values: readonly Value[]): string[] {
  return values
    .map((value) => str(value))
    .map((key) => (isOverloadable(key) ? key : fail(`'${key}' is not a valid overload`)));
}

function disabledOperators(): string[] {
  return str(hintHash().get(KEY)).split(" ").filter(Boolean);
}

function setDisabled(operators: readonly string[]): void {
  if (operators.length === 0) return void hintHash().delete(KEY);
  hintHash().set(KEY, operators.join(" "));
  compiling.hints |= HINT_LOCALIZE_HH;
}

function enable(operators: readonly string[]): void {
  const rest = disabledOperators().filter(
    (key) => operators.length > 0 && !operators.includes(key),
  );
  setDisabled(rest);
  if (rest.length === 0) compiling.hints &= ~HINT_NO_OVERLOADING;
}

function disable(operators: readonly string[]): void {
  const allAreOff = (compiling.hints & HINT_NO_OVERLOADING) !== 0 && !hintHash().exists(KEY);
  setDisabled(allAreOff || operators.length === 0 ? [] : [...disabledOperators(), ...operators]);
  compiling.hints |= HINT_NO_OVERLOADING;
}

export function install(): void {
  const stash = defineSubs("overloading", {
    import: (args) => enable(operatorsIn(args.values(1))),
    unimport: (args) => disable(operatorsIn(args.values(1))),
  });
  stash.glob("VERSION").scalar.set("0.02");
}
