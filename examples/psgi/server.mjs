// Serves a PSGI application: `node examples/psgi/server.mjs [FILE]`.
import { createServer } from "node:http";
import { psgi } from "pl2js/psgi";

const app = await psgi(process.argv[2] ?? new URL("app.psgi", import.meta.url), { workers: 2 });
const server = createServer(app).listen(process.env.PORT ?? 3000, "127.0.0.1", () =>
  console.log(`http://127.0.0.1:${server.address().port}`),
);
