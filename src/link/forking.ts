// What in a program needs runtime/host/libc: `fork`, and the calls that go with it.
import type * as P from "../parse/ast.ts";

const POSIX_CALLS = /^(?:POSIX::fork|.*::(?:setsid|setpgid|setuid|setgid))$/;
const BARE_PIPE = /^\s*(?:-\s*\||\|\s*-)\s*$/;

/** `open $handle, "-|"` with no command, or with "-" for one. */
function opensByForking({ args: [, mode, ...command] }: P.Builtin): boolean {
  const isBare = command.every((word) => word.type === "String" && word.value === "-");
  return isBare && mode?.type === "String" && BARE_PIPE.test(mode.value);
}

/** The name to show for a node that does. */
export function forkingCall(node: P.Node): string | undefined {
  switch (node.type) {
    case "Builtin":
      if (node.name === "open") return opensByForking(node) ? "fork" : undefined;
      return node.name === "fork" || node.name === "setpgrp" ? node.name : undefined;
    case "Use":
      return node.module === "threads" ? "threads" : undefined;
    case "Call": {
      const name = node.callee.type === "Global" ? node.callee.name : "";
      return POSIX_CALLS.test(name) ? name.replace(/.*::/, "POSIX::") : undefined;
    }
  }
}
