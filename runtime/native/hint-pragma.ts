import { compiling } from "../core/compiling.ts";
import { defineSubs } from "../core/native-subs.ts";

/** Defines a pragma that only turns a bit of `$^H` on and off. */
export function defineHintPragma(name: string, version: string, bit: number): void {
  const stash = defineSubs(name, {
    import: () => void (compiling.hints |= bit),
    unimport: () => void (compiling.hints &= ~bit),
  });
  stash.glob("VERSION").scalar.set(version);
  stash.glob("hint_bits").scalar.set(bit);
}
