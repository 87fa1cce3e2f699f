// Signal handlers. One may interrupt anything, so it cannot be JavaScript, and Node's own need the
// main thread, which a child lacks. So these two are written in machine code.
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

/** The code starts a page, at its largest, and `flags` the next. */
const PAGE = 0x10000;
const SECOND_HANDLER = 64;

const MACHINE_CODE = {
  x64: {
    note: [
      "48 8d 05 f9 ff 00 00", // lea rax, [flags]
      "89 ff", // mov edi, edi
      "c7 04 b8 01 00 00 00", // mov dword [rax + rdi * 4], 1
      "c7 00 01 00 00 00", // mov dword [rax], 1
      "c3", // ret
    ],
    exit: [
      "8b 7e 18", // mov edi, [rsi + 24]
      "b8 e7 00 00 00", // mov eax, SYS_exit_group
      "0f 05", // syscall
    ],
  },
  arm64: {
    note: [
      "01 00 08 10", // adr x1, flags
      "22 00 80 52", // mov w2, 1
      "22 58 20 b8", // str w2, [x1, w0, uxtw 2]
      "22 fc 9f 88", // stlr w2, [x1]
      "c0 03 5f d6", // ret
    ],
    exit: [
      "20 18 40 b9", // ldr w0, [x1, 24]
      "c8 0b 80 d2", // mov x8, SYS_exit_group
      "01 00 00 d4", // svc 0
    ],
  },
};

export interface Handlers {
  /** `flags[signal] = 1; flags[0] = 1;` */
  note: Address;
  flags: Int32Array;
  /** `_exit(info->si_value.sival_int);` */
  exit: Address;
}

export function makeHandlers(): Handlers {
  const { note, exit } = MACHINE_CODE[process.arch as keyof typeof MACHINE_CODE];
  const start = mapMemory(2 * PAGE, MAP_PRIVATE);
  const memory = memoryAt(start, 2 * PAGE);
  Buffer.from(memory).write(note.join("").replaceAll(" ", ""), 0, "hex");
  Buffer.from(memory).write(exit.join("").replaceAll(" ", ""), SECOND_HANDLER, "hex");
  if (libc.mprotect(start, PAGE, PROT_READ | PROT_EXEC) !== 0)
    throw new CannotFork("the system does not let this process make a signal handler");
  return {
    note: start,
    flags: new Int32Array(memory, PAGE, 65),
    exit: start + BigInt(SECOND_HANDLER),
  };
}
