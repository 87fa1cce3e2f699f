// The two hosts must give the same answers, the Node host's being the system's own.
import { expect, test } from "vitest";
import * as memory from "../../runtime/host/memory/index.ts";
import * as node from "../../runtime/host/node/index.ts";
import {
  type Host,
  type HostFile,
  O_APPEND,
  O_CREAT,
  O_EXCL,
  O_RDONLY,
  O_RDWR,
  O_WRONLY,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
} from "../../runtime/host/types.ts";
import { scratch } from "../support/run.ts";

function exercise(host: Host, root: string): unknown[] {
  const at = (name: string) => `${root}/${name}`;
  const open = (name: string, flags: number) => host.openFile(at(name), flags, 0o644) as HostFile;
  const size = (status: ReturnType<Host["stat"]>) =>
    typeof status === "number" ? status : status.size;
  const file = open("a", O_RDWR | O_CREAT);
  const appender = open("a", O_WRONLY | O_APPEND);
  return [
    [file.write("hello \xff"), file.seek(1, SEEK_SET), file.read(3), file.seek(0, SEEK_CUR)],
    [file.seek(2, SEEK_END), file.write("!"), appender.write("?"), file.seek(-99, SEEK_CUR)],
    [file.seek(0, SEEK_SET), file.read(99), file.read(1), appender.read(1)],
    [
      file.truncate(2),
      file.truncate(4),
      file.seek(0, SEEK_SET),
      file.read(9),
      file.close(),
      appender.close(),
    ],
    [
      open("a", O_WRONLY | O_CREAT | O_EXCL),
      open("none", O_RDONLY),
      open("a/b", O_RDONLY),
      open("", O_WRONLY),
    ],
    [
      host.makeDirectory(at("d"), 0o777),
      host.makeDirectory(at("d"), 0o777),
      host.makeDirectory(at("x/y"), 0o777),
    ],
    [
      host.link(at("a"), at("d/b")),
      host.symlink("d/../d/b", at("l")),
      host.readLink(at("l")),
      host.readLink(at("a")),
    ],
    [
      size(host.stat(at("l"))),
      size(host.lstat(at("l"))),
      host.stat(at("a/")),
      host.stat(at("none/x")),
    ],
    [host.symlink("loop", at("loop")), host.stat(at("loop"))],
    [host.removeDirectory(at("d")), host.removeDirectory(at("a")), host.unlink(at("d"))],
    [host.rename(at("a"), at("d")), host.rename(at("d"), at("d/e")), host.rename(at("d"), at("e"))],
    [
      host.stat(at("l")),
      (host.listDirectory(root) as string[]).sort(),
      host.listDirectory(at("a")),
    ],
  ];
}

test.runIf(process.platform === "linux")("files in memory behave as real ones do", (context) => {
  memory.configureMemoryHost({});
  expect(exercise(memory, "/work")).toEqual(exercise(node, scratch(context)));
});

test("the in-memory host takes files in and gives them back", () => {
  memory.configureMemoryHost({
    files: { "in/é.txt": "é", "/etc/x": new Uint8Array([0]) },
    stdin: "typed",
  });
  expect((memory.openFile("in/\xc3\xa9.txt", O_RDONLY, 0) as HostFile).read(9)).toBe("\xc3\xa9");
  memory.standardFile(1)!.write(memory.standardFile(0)!.read(9) as string);
  const { stdout, files } = memory.memoryHostResult();
  expect(new TextDecoder().decode(stdout)).toBe("typed");
  expect(Object.keys(files).sort()).toEqual(["/etc/x", "in/é.txt"]);
});
