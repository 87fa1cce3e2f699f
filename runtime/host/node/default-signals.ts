// Gives signals back the actions that Node has taken from them.
import { perform } from "./builtins.ts";

export function ignore(): void {}

/** Removing a last listener restores the default action. It works on the main thread only. */
export function restoreDefaultAction(name: string): void {
  perform(() => process.on(`SIG${name}`, ignore).off(`SIG${name}`, ignore));
}

export function isUnderDebugger(): boolean {
  return `${process.execArgv} ${process.env.NODE_OPTIONS}`.includes("--inspect");
}

/** SIGUSR1 ends a Perl program, where it would make Node listen for a debugger. */
export function keepDebuggerShut(): void {
  if (!isUnderDebugger()) restoreDefaultAction("USR1");
}
