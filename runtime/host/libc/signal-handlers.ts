// Signal handlers. One may interrupt anything, so it cannot be JavaScript, and Node's own need the
// main thread, which a child lacks. So these two are written in machine code.
import { type Address, memoryAt } from "./library.ts";
import { executable, PAGE } from "./machine-code.ts";

const NOTE = [
  "48 8d 05 f9 ff 00 00", // lea rax, [flags]
  "89 ff", // mov edi, edi
  "c7 04 b8 01 00 00 00", // mov dword [rax + rdi * 4], 1
  "c7 00 01 00 00 00", // mov dword [rax], 1
  "c3", // ret
];

const EXIT = [
  "8b 7e 18", // mov edi, [rsi + 24]
  "b8 e7 00 00 00", // mov eax, SYS_exit_group
  "0f 05", // syscall
];

export interface Handlers {
  /** `flags[signal] = 1; flags[0] = 1;` */
  note: Address;
  flags: Int32Array;
  /** `_exit(info->si_value.sival_int);` */
  exit: Address;
}

export function makeHandlers(): Handlers {
  const note = executable(NOTE);
  const flags = new Int32Array(memoryAt(note + BigInt(PAGE), 65 * 4));
  return { note, flags, exit: executable(EXIT) };
}
