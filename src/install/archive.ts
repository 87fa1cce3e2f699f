// Unpacking a release. Only plain files are ever written, so no link can lead one out of its folder.
import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { type UnzipFileInfo, unzipSync } from "fflate";
import { Parser, type ReadEntry } from "tar";
import unbzip2 from "unbzip2-stream";
import xz from "xz-decompress";

export interface ArchivedFile {
  contents: Buffer;
  mode: number;
  modified: Date;
}

interface Member extends ArchivedFile {
  path: string;
  /** For a link, the path of the member that it stands for. */
  target?: string;
}

const SIZE_LIMIT = 1 << 30;

function withinLimit(size: number): number {
  if (size > SIZE_LIMIT) throw new Error("it holds more than 1 GB");
  return size;
}

function readTar(tar: Buffer): Promise<Member[]> {
  return new Promise((resolve, reject) => {
    const members: Member[] = [];
    const onReadEntry = (entry: ReadEntry): void => {
      const { path, type, linkpath = "", mode = 0o644, mtime: modified = new Date() } = entry;
      const isRelative = type === "SymbolicLink" && !linkpath.startsWith("/");
      const link = isRelative ? `${posix.dirname(path)}/${linkpath}` : linkpath;
      const target = type.endsWith("Link") ? link : undefined;
      const chunks: Buffer[] = [];
      entry.on("data", (chunk) => chunks.push(chunk));
      entry.on("end", () => {
        if (type.endsWith("File") || target !== undefined)
          members.push({ path, target, mode, modified, contents: Buffer.concat(chunks) });
      });
    };
    const parser = new Parser({ strict: true, onReadEntry });
    parser.on("error", reject).on("end", () => resolve(members));
    parser.end(tar);
  });
}

/** Zip's modes and times are not read: such releases come from Windows, which has no modes. */
function readZip(archive: Buffer): Member[] {
  let size = 0;
  const filter = ({ name, originalSize }: UnzipFileInfo): boolean => {
    size = withinLimit(size + originalSize);
    return !name.endsWith("/");
  };
  const modified = new Date();
  return Object.entries(unzipSync(archive, { filter })).map(([path, bytes]) => ({
    path,
    contents: Buffer.from(bytes),
    mode: 0o644,
    modified,
  }));
}

function unpackBzip2(archive: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const stream = unbzip2().on("data", (chunk) => {
      size = withinLimit(size + chunk.length);
      chunks.push(chunk);
    });
    stream.on("error", reject).on("end", () => resolve(Buffer.concat(chunks)));
    Readable.from([archive]).pipe(stream);
  });
}

async function unpackXz(archive: Buffer): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of new xz.XzReadableStream(new Blob([archive]).stream())) {
    size = withinLimit(size + chunk.length);
    // The decoder reuses its memory.
    chunks.push(Buffer.from(chunk));
  }
  return Buffer.concat(chunks);
}

/** Goes by the first bytes, since releases are sometimes misnamed. */
async function readMembers(archive: Buffer): Promise<Member[]> {
  const start = archive.toString("latin1", 0, 3);
  if (start.startsWith("PK")) return readZip(archive);
  if (start === "BZh") return readTar(await unpackBzip2(archive));
  if (start === "\xfd7z") return readTar(await unpackXz(archive));
  const isGzip = start.startsWith("\x1f\x8b");
  return readTar(isGzip ? gunzipSync(archive, { maxOutputLength: SIZE_LIMIT }) : archive);
}

/** The plain form of a relative path, or undefined if it leads out of its folder. */
export function pathWithin(path: string): string | undefined {
  const plain = posix.normalize(path.replaceAll("\\", "/"));
  return /^(?:\/|\.\.(?:\/|$)|[a-z]:)/i.test(plain) ? undefined : plain;
}

/** Takes off the folder, such as Moo-2.005005/, that nearly every release is wrapped in. */
function unwrapped(files: Map<string, ArchivedFile>): Map<string, ArchivedFile> {
  const paths = [...files.keys()];
  const wrapper = paths[0]?.replace(/\/.*/s, "/");
  if (!paths.every((path) => path !== wrapper && path.startsWith(wrapper))) return files;
  return new Map(paths.map((path) => [path.slice(wrapper.length), files.get(path)!]));
}

/** The files by their paths. A link within the archive becomes a copy of what it leads to. */
export async function readArchive(archive: Buffer): Promise<Map<string, ArchivedFile>> {
  const members = await readMembers(archive).catch((error) => {
    throw new Error(`its archive cannot be read: ${error.message}`);
  });
  const files = new Map<string, ArchivedFile>();
  const links: [path: string, target: string][] = [];
  for (const member of members) {
    const path = pathWithin(member.path);
    const target = member.target === undefined ? "" : pathWithin(member.target);
    if (path === undefined || target === undefined)
      throw new Error(`its archive is not safe: ${member.path} leads outside its folder`);
    // macOS's tar adds these for files that have attributes.
    if (/(?:^|\/)(?:\._|__MACOSX\/)/.test(path)) continue;
    if (target === "") files.set(path, member);
    else links.push([path, target.replace(/\/$/, "")]);
  }
  const originals = [...files];
  for (const [path, target] of links) {
    for (const [original, file] of originals)
      if (`${original}/`.startsWith(`${target}/`))
        files.set(path + original.slice(target.length), file);
  }
  return unwrapped(files);
}

export function writeFiles(directory: string, files: ReadonlyMap<string, ArchivedFile>): void {
  mkdirSync(directory, { recursive: true });
  for (const [name, { contents, mode, modified }] of files) {
    const path = join(directory, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents, { mode: mode & 0o100 ? 0o755 : 0o644 });
    // A Makefile goes by these times in deciding what to generate.
    utimesSync(path, modified, modified);
  }
}
