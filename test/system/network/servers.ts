// Servers for Perl's clients, on loopback: HTTP, HTTPS, and SMTP with STARTTLS.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import * as http from "node:http";
import * as https from "node:https";
import * as net from "node:net";
import { join } from "node:path";
import { TLSSocket } from "node:tls";

function answer(request: http.IncomingMessage, response: http.ServerResponse) {
  let length = 0;
  request.on("data", (bytes) => (length += bytes.length));
  request.on("end", () => {
    if (request.url === "/moved") response.writeHead(302, { Location: "/here" }).end();
    else if (request.url === "/large") response.end("y".repeat(1_000_000));
    else response.end(`${request.method} ${request.url} ${length}\n`);
  });
}

function takeMail(socket: net.Socket, identity: object) {
  let text = "";
  let isInMessage = false;
  socket.on("error", () => {});
  socket.on("data", (bytes) => {
    text += bytes;
    if (!text.endsWith(isInMessage ? "\r\n.\r\n" : "\r\n")) return;
    const said = text;
    text = "";
    if (isInMessage) socket.write(`250 ${socket instanceof TLSSocket} ${JSON.stringify(said)}\r\n`);
    else if (said === "DATA\r\n") socket.write("354 go on\r\n");
    else if (said === "STARTTLS\r\n") {
      socket.removeAllListeners("data").write("220 go on\r\n");
      takeMail(new TLSSocket(socket, { isServer: true, ...identity }), identity);
    } else socket.write("250 ok\r\n");
    isInMessage = said === "DATA\r\n";
  });
}

/** `folder` has what certificates.sh makes. */
export async function startServers(folder: string) {
  const [cert, key] = ["server.pem", "server.key"].map((name) => readFileSync(join(folder, name)));
  const servers = [
    http.createServer({ keepAliveTimeout: 0 }, answer),
    https.createServer({ cert, key, keepAliveTimeout: 0 }, answer),
    net.createServer((socket) => {
      takeMail(socket, { cert, key });
      socket.write("220 shop.test\r\n");
    }),
  ];
  await Promise.all(servers.map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  return {
    ports: servers.map((server) => String((server.address() as net.AddressInfo).port)),
    stop: () => servers.forEach((server) => server.close()),
  };
}
