// Runs on the asynchronous thread: logs in to MySQL or MariaDB with the `mysql2` package.
import { type ConnectionOptions, createConnection } from "mysql2";
import { type Opened, pipeOf } from "../DBI/network/pipe.ts";

export interface Facts {
  serverVersion: string;
  connectionId: number;
}

export function open(options: ConnectionOptions): Promise<Opened<Facts>> {
  return new Promise((resolve) => {
    const refuse = ({ message, code, errno, sqlState }: Error & Record<string, never>): void =>
      resolve({ failure: { message, code, errno, sqlState } });
    try {
      const connection = createConnection(options);
      const socket = (): Parameters<typeof pipeOf>[0] => Reflect.get(connection, "stream");
      connection.on("error", (error) => {
        socket().destroy();
        refuse(error);
      });
      connection.once("connect", ({ serverVersion, connectionId }: Facts) =>
        resolve({ pipe: pipeOf(socket()), facts: { serverVersion, connectionId } }),
      );
    } catch (error) {
      refuse(error as never);
    }
  });
}
