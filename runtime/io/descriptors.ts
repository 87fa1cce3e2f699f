// The table of file descriptors. It is ours rather than the system's, since Node has no `dup2`.
import { EBADF } from "../host/errno.ts";
import type { HostFile, Status } from "../host/types.ts";

interface Entry {
  file: HostFile;
  /** How many streams use the descriptor: `open "<&="` adds one. */
  users: number;
  /** Whether children get it, as they do those up to `$^F`. */
  isInherited: boolean;
}

const table: (Entry | undefined)[] = [];

export function fileAt(descriptor: number): HostFile | undefined {
  return table[descriptor]?.file;
}

export function lowestFreeDescriptor(least: number = 0): number {
  let descriptor = least;
  while (table[descriptor] !== undefined) descriptor++;
  return descriptor;
}

/** Gives a file a descriptor: the lowest free one, unless told which to replace. */
export function addDescriptor(file: HostFile, descriptor: number = lowestFreeDescriptor()): number {
  const old = table[descriptor];
  table[descriptor] = { file, users: old?.users ?? 1, isInherited: descriptor <= 2 };
  if (old !== undefined) closeIfUnused(old.file);
  return descriptor;
}

/** The same for a descriptor that no stream uses yet, as POSIX's functions give. Children get it. */
export function addBareDescriptor(
  file: HostFile,
  descriptor: number = lowestFreeDescriptor(),
): number {
  const users = table[descriptor]?.users ?? 0;
  Object.assign(table[addDescriptor(file, descriptor)]!, { users, isInherited: true });
  return descriptor;
}

export function shareDescriptor(descriptor: number): void {
  table[descriptor]!.users++;
}

export function releaseDescriptor(descriptor: number): Status {
  const entry = table[descriptor];
  if (entry === undefined) return -EBADF;
  return --entry.users > 0 ? 0 : closeDescriptor(descriptor);
}

export function closeDescriptor(descriptor: number): Status {
  const entry = table[descriptor];
  if (entry === undefined) return -EBADF;
  table[descriptor] = undefined;
  return closeIfUnused(entry.file);
}

function closeIfUnused(file: HostFile): Status {
  return table.some((entry) => entry?.file === file) ? 0 : file.close();
}

export function isInherited(descriptor: number): boolean {
  return table[descriptor]?.isInherited ?? false;
}

export function setInherited(descriptor: number, inherited: boolean): void {
  table[descriptor]!.isInherited = inherited;
}

/** The files that a child starts with, by descriptor. */
export function inheritedFiles(): (HostFile | undefined)[] {
  const files = Array.from(table, (entry) => (entry?.isInherited ? entry.file : undefined));
  while (files.length > 3 && files.at(-1) === undefined) files.pop();
  return files;
}

export function openFiles(): HostFile[] {
  return [...new Set(table.flatMap((entry) => entry?.file ?? []))];
}

/** Puts another object for each open file under all of its descriptors. */
export function replaceFiles(replacementFor: (file: HostFile) => HostFile): void {
  const replacements = new Map(openFiles().map((file) => [file, replacementFor(file)]));
  for (const entry of table) if (entry !== undefined) entry.file = replacements.get(entry.file)!;
}
