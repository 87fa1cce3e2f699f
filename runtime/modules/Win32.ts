// The part of Win32.pm that Node can answer for.
import { integer, str } from "../core/index.ts";
import * as host from "../host/index.ts";
import { mkdir } from "../io/files.ts";
import { environmentVariable } from "../os/environment.ts";
import { defineModule } from "./define.ts";
import { install as installCore } from "./Win32CORE.ts";

/** File names, arguments and the environment all come as UTF-8. */
const UTF8_CODE_PAGE = 65001;

/** Each special folder's number, and where it is by default. */
const FOLDERS: Record<string, [number: number, path: string]> = {
  CSIDL_DESKTOP: [0x00, "%USERPROFILE%\\Desktop"],
  CSIDL_PERSONAL: [0x05, "%USERPROFILE%\\Documents"],
  CSIDL_DESKTOPDIRECTORY: [0x10, "%USERPROFILE%\\Desktop"],
  CSIDL_APPDATA: [0x1a, "%APPDATA%"],
  CSIDL_LOCAL_APPDATA: [0x1c, "%LOCALAPPDATA%"],
  CSIDL_COMMON_APPDATA: [0x23, "%PROGRAMDATA%"],
  CSIDL_WINDOWS: [0x24, "%SYSTEMROOT%"],
  CSIDL_SYSTEM: [0x25, "%SYSTEMROOT%\\System32"],
  CSIDL_PROGRAM_FILES: [0x26, "%PROGRAMFILES%"],
  CSIDL_PROFILE: [0x28, "%USERPROFILE%"],
};

function expandVariables(text: string): string {
  return text.replace(/%([^%]+)%/g, (whole, name: string) => environmentVariable(name) ?? whole);
}

function folderPath(wanted: number): string | undefined {
  const folder = Object.values(FOLDERS).find(([number]) => number === wanted);
  const path = folder && expandVariables(folder[1]);
  return path && typeof host.stat(path) !== "number" ? path : undefined;
}

export function install(): void {
  installCore();
  const constants = Object.entries(FOLDERS).map(([name, [number]]) => [name, number]);
  defineModule("Win32", {
    version: "0.59",
    export: ["NULL"],
    exportOk: ["GetOSName", ...Object.keys(FOLDERS)],
    constants: { NULL: 0, ...Object.fromEntries(constants) },
    subs: {
      GetFolderPath: (args) => folderPath(integer(args.get(0))),
      ExpandEnvironmentStrings: (args) => expandVariables(str(args.get(0))),
      GetANSIPathName: (args) => args.get(0),
      GetACP: () => UTF8_CODE_PAGE,
      GetOEMCP: () => UTF8_CODE_PAGE,
      GetConsoleCP: () => UTF8_CODE_PAGE,
      GetConsoleOutputCP: () => UTF8_CODE_PAGE,
      GetOSName: () => "Win10",
      GetArchName: () => environmentVariable("PROCESSOR_ARCHITECTURE"),
      GetCurrentProcessId: () => host.processId(),
      CreateDirectory: (args) => mkdir(args.get(0)),
      // Only an administrator may list this folder.
      IsAdminUser: () =>
        Number(
          typeof host.listDirectory(expandVariables("%SYSTEMROOT%\\System32\\config")) !== "number",
        ),
    },
  });
}
