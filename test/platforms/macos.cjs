// Preloaded, this gives Node the name and the tables that it has on macOS. The kernel is still this one.
const { constants } = require("node:os");

const SIGNALS = `HUP INT QUIT ILL TRAP ABRT - FPE KILL BUS SEGV SYS PIPE ALRM TERM URG STOP TSTP CONT
  CHLD TTIN TTOU IO XCPU XFSZ VTALRM PROF WINCH INFO USR1 USR2`;
const numbered = SIGNALS.split(/\s+/).map((name, index) => [`SIG${name}`, index + 1]);

constants.signals = Object.fromEntries(numbered.filter(([name]) => name !== "SIG-"));
constants.errno = { EPERM: 1, ENOENT: 2, EDEADLK: 11, EAGAIN: 35, EWOULDBLOCK: 35, ENOTEMPTY: 66 };
Object.defineProperty(process, "platform", { value: "darwin" });
