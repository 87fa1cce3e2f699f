import type { Credentials, Host, Status } from "../types.ts";
import { builtin, fromBytes, isWindows, perform, readProcessFile, toBytes } from "./builtins.ts";
import { askMainThread } from "./main-thread.ts";
import { surroundings } from "./surroundings.ts";

type OperatingSystem = typeof import("node:os");

/** Node has decoded the strings as UTF-8. Where that lost bytes, Linux still has the originals. */
function originals(decoded: string[], processFile: string): string[] {
  if (!decoded.some((text) => text.includes("\ufffd"))) return decoded.map(toBytes);
  const raw = readProcessFile(processFile)?.split("\0") ?? [];
  const byText = new Map(raw.map((bytes) => [Buffer.from(bytes, "latin1").toString(), bytes]));
  return decoded.map((text) => byText.get(text) ?? toBytes(text));
}

export function programArguments(): string[] {
  return originals(process.argv.slice(2), "cmdline");
}

export function environment(): Map<string, string> {
  const supplied = surroundings()?.environment;
  if (supplied !== undefined) return new Map(supplied);
  const settings = Object.entries(process.env).map(([name, value]) => `${name}=${value}`);
  const variables = new Map<string, string>();
  for (const setting of originals(settings, "environ")) {
    const equals = setting.indexOf("=", 1);
    const name = setting.slice(0, equals);
    variables.set(
      isWindows ? name.replace(/[a-z]+/g, (run) => run.toUpperCase()) : name,
      setting.slice(equals + 1),
    );
  }
  return variables;
}

export function exitAtOnce(status: number): void {
  process.exit(status);
}

export function processId(): number {
  return process.pid;
}

export function parentProcessId(): number {
  return process.ppid;
}

export function credentials(): Credentials {
  return {
    uid: process.getuid?.() ?? 0,
    euid: process.geteuid?.() ?? 0,
    gid: process.getgid?.() ?? 0,
    egid: process.getegid?.() ?? 0,
    groups: process.getgroups?.() ?? [],
  };
}

export function setEffectiveId(field: "euid" | "egid", id: number): Status {
  return askMainThread(field, id) ?? perform(() => process[`set${field}`]?.(id));
}

export function systemName(): string {
  return isWindows ? "MSWin32" : process.platform;
}

export function systemConstants(): ReturnType<Host["systemConstants"]> {
  return process.platform === "linux" ? undefined : builtin<OperatingSystem>("os").constants;
}

export function hostName(): string {
  return toBytes(builtin<OperatingSystem>("os").hostname());
}

export function priority(pid: number): number | undefined {
  try {
    return builtin<OperatingSystem>("os").getPriority(pid);
  } catch {
    return undefined;
  }
}

export function setPriority(pid: number, value: number): Status {
  return perform(() => builtin<OperatingSystem>("os").setPriority(pid, value));
}

export function processorTime(): [number, number] {
  const { user, system } = process.cpuUsage();
  return [user / 1e6, system / 1e6];
}

const TICKS_PER_SECOND = 100;

export function childrenTime(): [number, number] {
  const description = readProcessFile("stat") ?? "";
  const [user = 0, system = 0] = description
    .slice(description.lastIndexOf(")"))
    .split(" ")
    .slice(14);
  return [Number(user) / TICKS_PER_SECOND, Number(system) / TICKS_PER_SECOND];
}

export function setProcessName(name: string): void {
  if (askMainThread("title", fromBytes(name)) === undefined) process.title = fromBytes(name);
}
