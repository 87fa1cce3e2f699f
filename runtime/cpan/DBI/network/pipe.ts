// Runs on the asynchronous thread. A client library connects, encrypts and logs in, and its socket
// then becomes a pipe for bytes: the libraries decode results as text, and Perl's drivers must not.

type Socket = import("node:net").Socket;

/** Strings are of bytes. A promise gives what has arrived, or null once the socket has closed. */
export interface Pipe {
  /** Sends, and waits for input: no longer than `milliseconds`, if that is given. */
  exchange(bytes: string, milliseconds?: number): Promise<string | null>;
  /** Sends, and waits only until the system has taken the bytes. */
  send(bytes: string): Promise<string | null>;
  close(farewell: string): Promise<null>;
}

/** What connecting gives. `code` is Node's for a failure of the network, such as `ECONNREFUSED`. */
export type Opened<Facts> =
  | { pipe: Pipe; facts: Facts }
  | {
      failure: {
        message: string;
        code?: string;
        errno?: number;
        severity?: string;
        sqlState?: string;
      };
    };

export function pipeOf(socket: Socket): Pipe {
  let input = "";
  let isClosed = false;
  let wake = (): void => {};
  for (const event of ["data", "end", "close", "error"]) socket.removeAllListeners(event);
  socket.on("data", (chunk) => {
    input += chunk.toString("latin1");
    wake();
  });
  for (const event of ["end", "close", "error"])
    socket.on(event, () => {
      isClosed = true;
      wake();
    });
  socket.unref();

  /** A wait that another replaces has been abandoned, and so takes nothing. */
  function waitUntil(
    start: (done: () => void) => void,
    wakesOnInput: boolean,
  ): Promise<string | null> {
    socket.ref();
    return new Promise((resolve) => {
      const own = (): void => void ((wakesOnInput || isClosed) && done());
      function done(): void {
        if (wake !== own) return;
        wake = () => {};
        socket.unref();
        resolve(input === "" && isClosed ? null : input);
        input = "";
      }
      wake = own;
      if (isClosed) done();
      else start(done);
    });
  }

  return {
    exchange: (bytes, milliseconds) =>
      waitUntil((done) => {
        if (bytes !== "") socket.write(bytes, "latin1");
        if (input !== "") done();
        // The socket is read once more after the timer.
        else if (milliseconds !== undefined)
          setTimeout(() => setImmediate(done), milliseconds).unref();
      }, true),
    send: (bytes) => waitUntil((done) => socket.write(bytes, "latin1", done), false),
    async close(farewell) {
      await waitUntil((done) => socket.write(farewell, "latin1", done), false);
      socket.destroy();
      return null;
    },
  };
}
