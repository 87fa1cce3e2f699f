// The socket thread's event loop, as the calls from Perl see it.

/** Lets Node learn all that the system knows now. The first task may run before it has asked. */
export function turn(): Promise<void> {
  return new Promise((resolve) => setImmediate(setImmediate, resolve));
}

let listener: (() => void) | undefined;

/** Says that something has happened to a socket. */
export function announce(): void {
  listener?.();
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** Waits until a condition on the sockets holds, or the time is up. Perl waits for one thing at a time. */
export async function until(holds: () => boolean, milliseconds: number = Infinity): Promise<void> {
  const end = performance.now() + milliseconds;
  for (let left = milliseconds; left > 0 && !holds(); left = end - performance.now()) {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      listener = resolve;
      if (left < LONGEST_TIMER) timer = setTimeout(resolve, Math.ceil(left));
    });
    clearTimeout(timer);
  }
}
