// The playground's interpreter. It runs in a web worker, on the in-memory host, and is used once.
import { compilerHook } from "../../runtime/core/compiler-hook.ts";
import { defineNative, mainGlob } from "../../runtime/core/index.ts";
import { Inode, MemoryFile } from "../../runtime/host/memory/file-system.ts";
import { configureMemoryHost, world } from "../../runtime/host/memory/world.ts";
import { readArchive } from "../../runtime/host/tree/archive.ts";
import { LIBRARY_FOLDER } from "../../runtime/host/tree/paths.ts";
import { mountFiles } from "../../runtime/host/tree/tree.ts";
import { O_APPEND, O_WRONLY, S_IFCHR, type Status } from "../../runtime/host/types.ts";
import { runProgram, startInterpreter } from "../../runtime/program/main.ts";
import { loadNative } from "../../runtime/program/registry.ts";
import { readSource } from "../../runtime/program/search.ts";
import { registerNatives } from "../../runtime/program/standalone.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import { type CompilerOptions, createCompiler } from "../compile/index.ts";
import type { CompileError } from "../diagnostics/diagnostic.ts";
import { SourceText } from "../diagnostics/source-text.ts";
import { inspectUnit } from "../inspect/model.ts";
import { expandScript } from "../link/entry.ts";
import { type Fault, type Job, PART_SIZE, PROGRAM_FILE, type Report } from "./protocol.ts";

/** The little of a worker's globals that it uses, since the project is typed for Node. */
declare function postMessage(report: Report): void;
declare function addEventListener(type: "message", listener: (event: { data: Job }) => void): void;
declare class XMLHttpRequest {
  responseType: string;
  status: number;
  response: ArrayBuffer;
  open(method: string, url: string, isAsynchronous: boolean): void;
  send(): void;
}

/** An endless loop that prints must not bury the page, whose Stop button has to keep working. */
const MOST_OUTPUT = 100_000;
let outputSize = 0;

/** A terminal, so that perl's buffering keeps the two streams in the order that a user would see. */
class PageOutput extends MemoryFile {
  private readonly decoder = new TextDecoder();

  constructor(private readonly stream: "stdout" | "stderr") {
    super(new Inode(S_IFCHR | 0o600), O_WRONLY | O_APPEND);
  }

  override isTerminal(): boolean {
    return true;
  }

  override write(bytes: string): Status {
    if (outputSize > MOST_OUTPUT) return bytes.length;
    const shown = Uint8Array.from(bytes.slice(0, MOST_OUTPUT), (byte) => byte.charCodeAt(0));
    const text = this.decoder.decode(shown, { stream: true });
    postMessage({ kind: "output", stream: this.stream, text });
    outputSize += bytes.length;
    if (outputSize > MOST_OUTPUT)
      postMessage({ kind: "output", stream: "stderr", text: "\n(Further output is not shown.)\n" });
    return bytes.length;
  }
}

const parts = new Map<number, Uint8Array>();

/** Perl waits for `require`, so the request is synchronous, which a worker allows. */
function libraryPart(folder: string, number: number): Uint8Array {
  if (!parts.has(number)) {
    const request = new XMLHttpRequest();
    request.open("GET", `${folder}/${number}.bin`, false);
    request.responseType = "arraybuffer";
    request.send();
    if (request.status !== 200) throw new Error(`cannot fetch ${folder}/${number}.bin`);
    parts.set(number, new Uint8Array(request.response));
  }
  return parts.get(number)!;
}

function mountLibrary(folder: string): void {
  const readBytes = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const from = (offset + done) % PART_SIZE;
      const part = libraryPart(folder, Math.floor((offset + done) / PART_SIZE));
      bytes.set(part.subarray(from, from + length - done), done);
      done += PART_SIZE - from;
    }
    return bytes;
  };
  mountFiles(() =>
    readArchive(readBytes).map((file) => ({ ...file, path: `${LIBRARY_FOLDER}/${file.name}` })),
  );
  unicodeLibrary.read = (name) => {
    const contents = readSource(`${LIBRARY_FOLDER}/${name}`);
    return typeof contents === "string" ? contents : undefined;
  };
}

function faultsOf({ diagnostics, source }: CompileError): Fault[] {
  const text = new SourceText(source);
  const shown = (offset: number): number => {
    const { line, column } = text.placeOf(offset);
    return text.lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column);
  };
  return diagnostics.map(({ start, end, message, hint = "" }) => ({
    start: shown(start),
    end: shown(end),
    message: new SourceText(message + hint).text.trim(),
  }));
}

function perform({ kind, source: text }: Job): number {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  const { source } = expandScript(PROGRAM_FILE, bytes.join(""));
  const listeners: CompilerOptions = {
    onUnit: (unit) =>
      postMessage({ kind: "compiled", inspection: inspectUnit(PROGRAM_FILE, unit) }),
    onError: (error) => postMessage({ kind: "syntax", faults: faultsOf(error) }),
  };
  const request = { source, file: PROGRAM_FILE, kind: "main" } as const;
  compilerHook.compiler = createCompiler();
  return runProgram(() => createCompiler(listeners).compile(request), {
    file: PROGRAM_FILE,
    args: [],
    checkOnly: kind === "compile",
  });
}

/** `library` is the address of the folder with the parts of Perl's library, if there is one. */
export function serve(natives: Record<string, () => void>, library: string | undefined): void {
  addEventListener("message", ({ data: job }) => {
    try {
      configureMemoryHost({ files: { [PROGRAM_FILE]: job.source } });
      world().standardFiles.splice(1, 2, new PageOutput("stdout"), new PageOutput("stderr"));
      startInterpreter();
      registerNatives(natives);
      defineNative("DynaLoader::boot_DynaLoader", () => loadNative("DynaLoader.pm"));
      if (library !== undefined) mountLibrary(library);
      mainGlob("INC").array.assign([LIBRARY_FOLDER]);
      postMessage({ kind: "ended", status: perform(job) });
    } catch (error) {
      postMessage({ kind: "output", stream: "stderr", text: `${(error as Error).message}\n` });
      postMessage({ kind: "ended", status: 255 });
    }
  });
}
