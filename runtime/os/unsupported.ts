// The builtins that JavaScript has no synchronous means for. Each dies, so `eval` can test for it.
import { fail } from "../core/index.ts";

export function unsupported(name: string): never {
  return fail(`${name} is not supported by pl2js`);
}
