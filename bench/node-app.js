// `node --expose-gc bench/node-app.js [calls|serve|soak]` measures Perl inside a Node application, for
// docs/interpreter.md and docs/psgi.md. `serve` needs Starman and wrk.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Agent, createServer, get } from "node:http";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { Worker } from "node:worker_threads";
import { Interpreter } from "pl2js";
import { psgi } from "pl2js/psgi";

const run = promisify(execFile);
const scratch = mkdtempSync(join(tmpdir(), "pl2js-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

function file(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Microseconds of the clock and of the processors for each step. The jobs take turns. */
async function compare(jobs, steps, rounds) {
  const samples = Object.keys(jobs).map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of Object.values(jobs).entries()) {
      const [started, used] = [performance.now(), process.cpuUsage()];
      await job(steps);
      const { user, system } = process.cpuUsage(used);
      samples[index].push([(performance.now() - started) * 1000, user + system]);
    }
  }
  for (const [index, name] of Object.keys(jobs).entries()) {
    const [clock, processor] = [0, 1].map(
      (kind) => median(samples[index].map((each) => each[kind])) / steps,
    );
    console.log(`${name}: ${clock.toFixed(2)} µs, ${processor.toFixed(2)} µs of processor time`);
  }
}

async function calls() {
  const source = file(
    "Sum.pm",
    "package Sum; sub add { $_[0] + $_[1] } sub new { bless { n => 1 } } 1;",
  );
  const bundle = join(scratch, "sum.mjs");
  await run(process.execPath, ["bin/pl2js.js", "bundle", source, "-o", bundle]);
  const { add, default: Shared } = await import(bundle);
  const synchronous = (steps) => {
    for (let step = 0; step < steps; step++) add(step, 1);
  };
  await compare({ "A synchronous call": synchronous }, 200_000, 9);

  const heaps = [];
  for (let step = 1; step <= 1e6; step++) {
    Shared.new();
    if (step % 250_000 === 0) heaps.push(heapMegabytes());
  }
  console.log(`The heap over a million dropped handles, MB: ${heaps.join(", ")}`);

  const perl = await Interpreter.create({ timeout: 60_000 });
  await perl.use(source);
  const remote = await perl.eval("\\&Sum::add");
  const echo =
    'const { parentPort: port } = require("worker_threads"); port.on("message", ([a, b]) => port.postMessage(a + b));';
  const worker = new Worker(echo, { eval: true });
  let answer;
  worker.on("message", (sum) => answer(sum));
  const bare = (...args) =>
    new Promise((resolve) => ((answer = resolve), worker.postMessage(args)));
  const repeating = (call) => async (steps) => {
    for (let step = 0; step < steps; step++) await call(step, 1);
  };
  await compare(
    { "A bare round trip": repeating(bare), "An Interpreter call": repeating(remote) },
    2000,
    15,
  );
  await Promise.all([perl.close(), worker.terminate()]);
}

function heapMegabytes() {
  globalThis.gc();
  return (process.memoryUsage().heapUsed / 2 ** 20).toFixed(1);
}

async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

/** Starts a server on a free port, and waits until it listens. */
async function startServer(command) {
  const probe = await listen();
  const { port } = probe.address();
  probe.close();
  const [program, ...args] = command(port);
  const child = spawn(program, args, { env: { ...process.env, PORT: port }, stdio: "ignore" });
  process.on("exit", () => child.kill());
  for (;;) {
    await sleep(200);
    if (child.exitCode !== null) throw new Error(`${program} did not start`);
    const socket = connect(port, "127.0.0.1");
    const isUp = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isUp) return { child, url: `http://127.0.0.1:${port}/hello?name=Ann` };
  }
}

/** The processor seconds of a process and its children, from Linux's /proc. */
function processorTime(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "latin1").split(") ")[1].split(" ");
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "latin1").match(/\d+/g) ?? [];
  return children.reduce(
    (sum, child) => sum + processorTime(child),
    (+fields[11] + +fields[12]) / 100,
  );
}

async function serve() {
  const app = "examples/psgi/app.psgi";
  const starman = ["starman", "-E", "deployment", "--workers", "2", "--max-requests", "100000000"];
  const servers = {
    Starman: await startServer((port) => [...starman, "--listen", `127.0.0.1:${port}`, app]),
    pl2js: await startServer(() => [process.execPath, "examples/psgi/server.mjs", app]),
  };
  for (const { url } of Object.values(servers)) await run("wrk", ["-t1", "-c16", "-d40s", url]);
  // A worker of Starman's keeps to one connection, so it is at its best with as many as it has workers.
  for (const connections of [2, 16]) {
    const samples = { Starman: [], pl2js: [] };
    for (let round = 0; round < 5; round++) {
      for (const [name, { child, url }] of Object.entries(servers)) {
        const before = processorTime(child.pid);
        const { stdout } = await run("wrk", ["-t1", `-c${connections}`, "-d3s", url]);
        const count = Number(/(\d+) requests in/.exec(stdout)[1]);
        samples[name].push([count / 3, ((processorTime(child.pid) - before) * 1e6) / count]);
      }
    }
    for (const [name, rounds] of Object.entries(samples)) {
      const [rate, cost] = [0, 1].map((kind) =>
        Math.round(median(rounds.map((each) => each[kind]))),
      );
      console.log(
        `${name}, ${connections} connections: ${rate} requests/s, ${cost} µs of processor time each`,
      );
    }
  }
  for (const { child } of Object.values(servers)) child.kill();
}

async function soak() {
  const application = file(
    "soak.psgi",
    `sub { my $path = $_[0]{PATH_INFO}; die "no\\n" if $path eq "/die"; exit 1 if $path eq "/exit";
       1 while $path eq "/hang" and sleep 1; [ 200, [], [ $_[0]{QUERY_STRING} ] ] }`,
  );
  const errors = {};
  const onError = ({ message }) => (errors[message] = (errors[message] ?? 0) + 1);
  const app = await psgi(application, { workers: 2, timeout: 2000, onError });
  const server = await listen(app);
  const options = {
    host: "127.0.0.1",
    port: server.address().port,
    agent: new Agent({ keepAlive: true }),
  };
  const faults = [
    ["/hang", 10_000, 504],
    ["/exit", 5000, 500],
    ["/die", 50, 500],
  ];
  let [next, wrong] = [0, 0];
  const sizes = [];
  async function client() {
    while (next < 100_000) {
      const number = ++next;
      const [path, , status] = faults.find(([, every]) => number % every === 0) ?? ["/", 1, 200];
      const [response] = await once(get({ ...options, path: `${path}?${number}` }), "response");
      const body = Buffer.concat(await response.toArray()).toString();
      if (response.statusCode !== status || (status === 200 && body !== `${number}`)) wrong++;
      if (number % 20_000 === 19_999)
        sizes.push(`${heapMegabytes()} / ${Math.round(process.memoryUsage.rss() / 2 ** 20)}`);
    }
  }
  await Promise.all(Array.from({ length: 16 }, client));
  console.log(
    `100,000 requests, ${wrong} answered wrongly. Heap / resident MB: ${sizes.join(", ")}`,
  );
  console.log(errors);
  options.agent.destroy();
  server.close();
  await app.close();
}

const SECTIONS = { calls, serve, soak };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS))
  await SECTIONS[name]();
