// Makes instructions for x64 ready to run.
import { CannotFork } from "../fork-types.ts";
import {
  type Address,
  libc,
  MAP_PRIVATE,
  mapMemory,
  memoryAt,
  PROT_EXEC,
  PROT_READ,
} from "./library.ts";

export const PAGE = 0x10000;

/** Each instruction is its bytes in hexadecimal. The code starts a `PAGE`, and may write to the next. */
export function executable(instructions: readonly string[]): Address {
  const start = mapMemory(2 * PAGE, MAP_PRIVATE);
  Buffer.from(memoryAt(start, PAGE)).write(instructions.join("").replaceAll(" ", ""), "hex");
  if (libc.mprotect(start, PAGE, PROT_READ | PROT_EXEC) !== 0)
    throw new CannotFork("the system does not let this process run code that it has made");
  return start;
}
