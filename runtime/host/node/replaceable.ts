// The calls that runtime/host/libc takes over once a program forks: Node's need its other threads.
import type { Host } from "../types.ts";
import * as children from "./children.ts";
import * as locks from "./locks.ts";
import * as pipes from "./pipes.ts";
import * as signals from "./signals.ts";
import * as sockets from "./sockets/index.ts";

export const replaced: Partial<Host> = {};

function replaceable<Name extends keyof Host>(name: Name, own: Host[Name]): Host[Name] {
  type Call = (...args: unknown[]) => unknown;
  return ((...args: unknown[]) => ((replaced[name] ?? own) as Call)(...args)) as Host[Name];
}

export const makePipe = /* @__PURE__ */ replaceable("makePipe", pipes.makePipe);
export const openFifo = /* @__PURE__ */ replaceable("openFifo", pipes.openFifo);
export const lockFile = /* @__PURE__ */ replaceable("lockFile", locks.lockFile);
export const startCommand = /* @__PURE__ */ replaceable("startCommand", children.startCommand);
export const waitForChild = /* @__PURE__ */ replaceable("waitForChild", children.waitForChild);
export const setSignalAction = /* @__PURE__ */ replaceable(
  "setSignalAction",
  signals.setSignalAction,
);
export const takeSignals = /* @__PURE__ */ replaceable("takeSignals", signals.takeSignals);
export const signalBell = /* @__PURE__ */ replaceable("signalBell", signals.signalBell);
export const ringBellAt = /* @__PURE__ */ replaceable("ringBellAt", signals.ringBellAt);
export const openSocket = /* @__PURE__ */ replaceable("openSocket", sockets.openSocket);
export const openSocketPair = /* @__PURE__ */ replaceable("openSocketPair", sockets.openSocketPair);
export const pollSockets = /* @__PURE__ */ replaceable("pollSockets", sockets.pollSockets);
export const lookUpName = /* @__PURE__ */ replaceable("lookUpName", sockets.lookUpName);
export const lookUpAddress = /* @__PURE__ */ replaceable("lookUpAddress", sockets.lookUpAddress);
