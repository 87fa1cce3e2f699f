// The steps around fork(2) that no JavaScript may come between: any of it can start a garbage
// collection, which would give V8's pool work while that is locked or gone. So they are machine code.
//
//   if (memcmp(pool, snapshot, size) != 0) return POOL_HAS_CHANGED;
//   lock(pool);
//   madvise(start, length, MADV_DOFORK);
//   pid = fork();
//   (pid == 0 ? construct : unlock)(pool, threadCount, 0);
//   return pid;
import { type Address, addressOfSymbol, callAddress } from "./library.ts";
import { executable } from "./machine-code.ts";

export const POOL_HAS_CHANGED = -2;

/** Its one argument points to the functions and values, in the order in which `forkIfUnchanged` lists them. */
const ROUTINE = [
  "53", // push rbx
  "41 54", // push r12
  "50", // push rax
  "48 89 fb", // mov rbx, rdi
  "48 8b 7b 30", // mov rdi, [rbx + 48]
  "48 8b 73 38", // mov rsi, [rbx + 56]
  "48 8b 53 40", // mov rdx, [rbx + 64]
  "ff 13", // call [rbx]
  "41 bc fe ff ff ff", // mov r12d, -2
  "85 c0", // test eax, eax
  "75 35", // jnz done
  "48 8b 7b 30", // mov rdi, [rbx + 48]
  "ff 53 08", // call [rbx + 8]
  "48 8b 7b 48", // mov rdi, [rbx + 72]
  "48 8b 73 50", // mov rsi, [rbx + 80]
  "ba 0b 00 00 00", // mov edx, 11
  "ff 53 10", // call [rbx + 16]
  "ff 53 18", // call [rbx + 24]
  "41 89 c4", // mov r12d, eax
  "48 8b 7b 30", // mov rdi, [rbx + 48]
  "48 8b 73 58", // mov rsi, [rbx + 88]
  "31 d2", // xor edx, edx
  "48 8b 43 28", // mov rax, [rbx + 40]
  "45 85 e4", // test r12d, r12d
  "48 0f 44 43 20", // cmovz rax, [rbx + 32]
  "ff d0", // call rax
  "44 89 e0", // done: mov eax, r12d
  "59", // pop rcx
  "41 5c", // pop r12
  "5b", // pop rbx
  "c3", // ret
];

let routine: Address | undefined;

export interface ForkPlan {
  construct: Address;
  pool: Address;
  snapshot: Address;
  size: number;
  /** The memory in which V8 may have mapped pages since it was all included. */
  range: readonly [start: Address, length: Address];
  threadCount: number;
}

export function forkIfUnchanged(plan: ForkPlan): number {
  const { construct, pool, snapshot, size, range, threadCount } = plan;
  const steps = ["memcmp", "pthread_mutex_lock", "madvise", "fork"].map(addressOfSymbol);
  const values = [pool, snapshot, BigInt(size), ...range, BigInt(threadCount)];
  const block = BigUint64Array.of(
    ...steps,
    construct,
    addressOfSymbol("pthread_mutex_unlock"),
    ...values,
  );
  return callAddress((routine ??= executable(ROUTINE)), block);
}
