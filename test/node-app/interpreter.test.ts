import { AsyncLocalStorage } from "node:async_hooks";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LIB, load } from "./support.ts";

const { Interpreter, PerlError } = load("pl2js/interpreter");

async function start(options = {}) {
  const perl = await Interpreter.create({ lib: [LIB], ...options });
  return { perl, Service: await perl.use("Service") };
}

describe("calls", () => {
  let perl, Service;
  beforeAll(async () => void ({ perl, Service } = await start({ env: { ONLY: "é" } })));
  afterAll(() => perl.close());

  test("keep the caller's AsyncLocalStorage for their callbacks", async () => {
    const storage = new AsyncLocalStorage();
    const callBack = await perl.eval("sub { $_[0]->() }");
    const seen = [1, 2].map((id) =>
      storage.run(id, () => callBack(async () => storage.getStore())),
    );
    expect(await Promise.all(seen)).toEqual([1, 2]);
  });

  test("take and give values", async () => {
    const data = { list: [1, "é😀", null, true, 2n ** 63n], ["__proto__"]: { a: 1 } };
    expect(await Service.echo(data)).toEqual(data);
    expect(await Service.pair.list("x")).toEqual(["x", "x"]);
    expect(await perl.eval.list("1 + 1, %ENV")).toEqual([2, "ONLY", "Ã©"]);
    const [date, object] = [new Date(), await Service.new({})];
    expect(await Service.echo(date)).toBe(date);
    expect(await Service.echo(object)).toBe(object);
    expect(await (await Service.adder(2))(3)).toBe(5);
    expect(await Service.depth(20000)).toBe(20000);
    await expect(object.missing()).rejects.toThrow('Service has no method "missing"');
    await expect(Service.echo(Symbol())).rejects.toThrow("symbol");
  });

  test("wait for callbacks, which may call Perl again", async () => {
    const report = await Service.new({ rows: async (id) => (await sleep(1), [id, 2]) });
    expect(await report.total(5)).toBe(7);
    const down = async (depth) => (depth === 0 ? 0 : 1 + (await Service.apply(down, depth - 1)));
    expect(await down(30)).toBe(30);
    expect(await Service.await(sleep(1, "passed in"))).toBe("passed in");
    expect(await Service.later("from Node")).toBe("from Node");
  });

  test("keep a callback for as long as Perl does", async () => {
    const report = await Service.new({ rows: () => [4] });
    for (let count = 0; count < 1000; count++) await Service.apply(() => count);
    expect(await report.total()).toBe(4);
  });

  test("of another caller wait their turn", async () => {
    const inside = Service.as_user("ann", async () => (await sleep(20), Service.user()));
    await sleep(10);
    expect(await Promise.all([Service.user(), inside])).toEqual(["nobody", "ann"]);
  });

  test("carry errors both ways", async () => {
    const error = await Service.fail("no").catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PerlError);
    expect(error.stack).toMatch(/^PerlError: no at .*line 20\.\n +at Service::fail \(.*:20:1\)/);
    await expect(Service.fail({ code: 404 })).rejects.toMatchObject({ value: { code: 404 } });
    const thrown = new RangeError("too far");
    await expect(Service.apply(() => Promise.reject(thrown))).rejects.toBe(thrown);
    expect(await Service.attempt(() => Promise.reject(thrown))).toMatch(/^too far at /);
    expect(await Service.attempt(() => Service.fail("inner\n"))).toBe("inner\n");
    await expect(perl.eval("1 +* 2 (")).rejects.toThrow(/syntax error/);
    await expect(perl.use("No::Such")).rejects.toThrow(/Can't locate No\/Such.pm/);
    expect(await Service.count()).toBe(1);
  });
});

test.each([
  ["exit", {}, ({ Service }) => Service.apply(() => Service.leave()), /exited with status 3/],
  ["signal", {}, ({ perl }) => perl.eval("kill TERM => $$; sleep 5"), /SIGTERM/],
  ["memory", { memoryLimit: 48 }, ({ Service }) => Service.hoard(), /out of memory.*48 MB/],
  [
    "timeout",
    { timeout: 4000 },
    ({ Service }) => Service.apply(() => new Promise(() => {})),
    /after 4000 ms/,
  ],
  ["abort", {}, ({ perl }) => perl.eval("1 while 1", { signal: AbortSignal.timeout(20) }), /abort/],
])("%s ends that interpreter alone", async (code, options, action, message) => {
  const started = await start(options);
  const [ending, waiting] = [action(started), started.Service.count()];
  await Promise.all([
    expect(ending).rejects.toThrow(message),
    expect(waiting).rejects.toMatchObject({ code }),
  ]);
  await expect(started.Service.count()).rejects.toBe(started.perl.ended);
});

test("the streams are the caller's, also for children and END blocks", async () => {
  const stdout = new PassThrough();
  let stderr = "";
  const { perl, Service } = await start({
    env: { SAYS_END: "1", PATH: process.env.PATH },
    stdin: Readable.from(["li", "ne\n"]),
    stdout,
    stderr: async (bytes) => void (stderr += bytes),
  });
  expect(await Service.say_it("hello")).toBe("line\n");
  await perl.eval('system "echo child"');
  await perl.close();
  let printed = "";
  for (let chunk; (chunk = stdout.read()) !== null;) printed += chunk;
  expect([printed, stderr]).toEqual(["hello\nchild\nend\n", "careful\n"]);
  await expect(Service.count()).rejects.toMatchObject({ code: "closed" });
});

test("bad options are refused", async () => {
  await expect(Interpreter.create({ timeout: -1 })).rejects.toThrow("timeout must be a number");
  await expect(Interpreter.create({ lib: "lib" })).rejects.toThrow("lib must be an array");
  await expect(Interpreter.create({ stdout: 5 })).rejects.toThrow("stdout must be a writable");
});
