export { isWindows, nodeModule, sleep } from "./builtins.ts";
export * from "./embedding.ts";
export { standardFile, syncFile } from "./file.ts";
export * from "./filesystem.ts";
export { forkObstacle } from "./fork-obstacle.ts";
export { hasRoomFor, heapInUse, heapRoom } from "./heap.ts";
export * from "./latin1.ts";
export {
  assumeDirectory,
  changeDirectory,
  decompress,
  listDirectory,
  lstat,
  openFile,
  stat,
} from "./overlaid.ts";
export { runCommand } from "./children.ts";
export { findPackage, loadAddon, readPackageFile, requirePackage } from "./packages.ts";
export * from "./process.ts";
export {
  lockFile,
  lookUpAddress,
  lookUpName,
  makePipe,
  openFifo,
  openSocket,
  openSocketPair,
  pollSockets,
  ringBellAt,
  setSignalAction,
  signalBell,
  startCommand,
  takeSignals,
  waitForChild,
} from "./replaceable.ts";
export { dieOfSignal, sendSignal } from "./signals.ts";
export { startTls } from "./sockets/index.ts";
export { surroundings } from "./surroundings.ts";
export * from "./waiting/index.ts";
