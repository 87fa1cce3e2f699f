export { isWindows, nodeModule, sleep } from "./builtins.ts";
export * from "./embedding.ts";
export { standardFile, syncFile } from "./file.ts";
export * from "./filesystem.ts";
export { hasRoomFor, heapInUse, heapRoom } from "./heap.ts";
export * from "./latin1.ts";
export * from "./locks.ts";
export {
  assumeDirectory,
  changeDirectory,
  decompress,
  listDirectory,
  lstat,
  openFile,
  stat,
} from "./overlaid.ts";
export * from "./children.ts";
export { findPackage, loadAddon, readPackageFile, requirePackage } from "./packages.ts";
export * from "./pipes.ts";
export * from "./process.ts";
export * from "./signals.ts";
export * from "./sockets/index.ts";
export { surroundings } from "./surroundings.ts";
export * from "./waiting/index.ts";
