// The thread that makes pipes out of local sockets, since only an event loop can accept a connection.
import { readSync, writeSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import { ENDED, type PipeRequest, RELAYED } from "./pipe-requests.ts";

interface Handle {
  fd: number;
  setBlocking(blocks: boolean): void;
}

const handleOf = (socket: Socket): Handle => (socket as unknown as { _handle: Handle })._handle;
/** The ends of socket pairs, by descriptor. */
const ends = new Map<number, Socket>();

function answer(...values: number[]): void {
  const answers: Int32Array = workerData;
  answers.set(values, 1);
  Atomics.store(answers, 0, 1);
  Atomics.notify(answers, 0);
}

function refuse(): void {
  answer(-1);
}

function startsWith(socket: Socket, token: string): boolean {
  const start = Buffer.alloc(token.length);
  try {
    readSync(handleOf(socket).fd, start);
  } catch {
    return false;
  }
  return start.toString() === token;
}

/** Answers with the descriptors of two connected sockets, which this thread never reads. */
function makePair(address: string, token: string): void {
  const server = createServer({ pauseOnConnect: true }, (reader) => {
    // Anyone can connect to the address.
    if (!startsWith(reader, token)) return void reader.destroy();
    server.close();
    const descriptors = [reader, writer].map((socket) => {
      handleOf(socket).setBlocking(true);
      ends.set(handleOf(socket).fd, socket);
      return handleOf(socket).fd;
    });
    answer(...descriptors);
  });
  server.on("error", () => {}).listen({ path: address, exclusive: true });
  if (!server.listening) return refuse();
  const writer = connect(address).pause().on("error", refuse);
  writeSync(handleOf(writer).fd, token);
}

function relay(from: Socket, to: Socket, progress: Int32Array): void {
  from.on("data", (bytes) => {
    if (!to.write(bytes)) from.pause();
    Atomics.add(progress, RELAYED, bytes.length);
  });
  from.on("end", () => {
    from.destroy();
    to.write("", () => to.destroy());
    Atomics.store(progress, ENDED, 1);
  });
  to.on("drain", () => from.resume());
  to.on("end", () => to.destroy()).on("close", () => from.destroy());
  to.resume();
}

/** Copies between the two connections that name themselves with the token, and then `r` or `w`. */
function listenForEnds(address: string, token: string, progress: Int32Array): void {
  const connected = new Map<string, Socket>();
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on("error", () => {});
    socket.once("data", (greeting) => {
      connected.set(greeting.toString(), socket);
      const [reader, writer] = [connected.get(`${token}r`), connected.get(`${token}w`)];
      if (reader === undefined || writer === undefined || !server.listening) return;
      server.close();
      relay(writer, reader, progress);
      answer(0);
    });
  });
  server.on("error", refuse).listen({ path: address, exclusive: true }, () => answer(0));
}

function serve(request: PipeRequest): void {
  if (request[0] === "pair") return makePair(request[1], request[2]);
  if (request[0] === "relay") return listenForEnds(request[1], request[2], request[3]);
  const socket = ends.get(request[1])!;
  if (request[0] === "block") {
    handleOf(socket).setBlocking(request[2]);
  } else {
    ends.delete(request[1]);
    socket.destroy();
  }
  answer(0);
}

parentPort!.on("message", (request: PipeRequest) => {
  try {
    serve(request);
  } catch {
    refuse();
  }
});
