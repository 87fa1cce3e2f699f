import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Project } from "../toolchain/support.ts";
import { checkCgi, load, PROJECT, QUIET, summary } from "./support.ts";

const { psgi, cgi } = load("pl2js/psgi");

describe("a PSGI application", () => {
  const errors = [];
  let app, server;
  const clients = {
    http: (path, init) => fetch(`http://127.0.0.1:${server.address().port}${path}`, init),
    fetch: (path, init) => app.fetch(new Request(`http://localhost${path}`, init)),
  };

  beforeAll(async () => {
    const onError = (error) => errors.push(error.message);
    app = await psgi(join(PROJECT, "app.psgi"), { workers: 1, maxBodySize: 1 << 20, onError });
    server = createServer(app);
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  });
  afterAll(async () => {
    server.close();
    await app.close();
    expect(await clients.fetch("/count").then(summary)).toMatch(/^503/);
  });

  describe.each(Object.entries(clients))("through %s", (_, request) => {
    test("gets the request", async () => {
      const headers = { "X-Name": "a", X_Name: "forged", Proxy: "forged" };
      expect(await request("/caf%C3%A9?q=%20", { headers }).then(summary)).toBe(
        "404 GET||/café|q=%20|a|",
      );
      const body = Uint8Array.from({ length: 300_000 }, (_, index) => index);
      const echoed = await request("/echo", { method: "POST", body });
      expect(Buffer.from(await echoed.arrayBuffer()).equals(body)).toBe(true);
    });

    test("refuses a large body, also one that does not say its length", async () => {
      const bytes = new Uint8Array((1 << 20) + 1);
      for (const body of [bytes, new Blob([bytes]).stream()])
        expect((await request("/echo", { method: "POST", body, duplex: "half" })).status).toBe(413);
    });

    test("gives headers and bodies", async () => {
      expect((await request("/twice")).headers.getSetCookie()).toEqual(["a=1", "b=2"]);
      expect(await request("/file").then(summary)).toBe("200 from a handle");
    });

    test("streams", async (context) => {
      const flag = new Project(context).path("flag");
      const reader = (await request(`/stream?${flag}`)).body.getReader();
      const next = async () => Buffer.from((await reader.read()).value ?? "(end)").toString();
      expect(await next()).toBe("first\n");
      writeFileSync(flag, "");
      expect([await next(), await next()]).toEqual(["second\n", "(end)"]);
      await expect(request("/stream?die").then(summary)).rejects.toThrow();
    });

    test("keeps the cause of a failure from the client", async () => {
      errors.length = 0;
      for (const path of ["/die", "/wide", "/split"])
        expect(await request(path).then(summary)).toBe("500 Internal Server Error\n");
      expect(errors.join()).toMatch(/secret,.*wide character,.*header/i);
    });
  });

  test("loses no other request to one that exits", async () => {
    const responses = await Promise.all(
      ["/exit", "/count", "/count"].map((path) => clients.fetch(path)),
    );
    expect(await Promise.all(responses.map(summary))).toEqual([
      "500 Internal Server Error\n",
      "200 1",
      "200 2",
    ]);
  });
});

test("an application that does not load is an error at once", async (context) => {
  const project = new Project(context, { "bad.psgi": "die 'early'", "none.psgi": "1" });
  await expect(psgi(project.path("bad.psgi"))).rejects.toThrow(/Can't load .*bad.psgi: early/);
  await expect(psgi(project.path("none.psgi"))).rejects.toThrow(
    "does not end with a PSGI application",
  );
  await expect(psgi("missing.psgi")).rejects.toThrow("missing.psgi: no such file");
});

test("requests that share a message are each served once, whatever becomes of the others", async () => {
  const app = await psgi(join(PROJECT, "app.psgi"), QUIET);
  const get = (path) => app.fetch(new Request(`http://localhost${path}`)).then(summary);
  const counts = (length) => Array.from({ length }, () => "/count");
  await Promise.all(counts(40).map(get));
  const paths = [...counts(2), "/die", ...counts(2), "/file", "/count", "/exit", ...counts(2)];
  const failed = "500 Internal Server Error\n";
  expect((await Promise.all(paths.map(get))).join()).toBe(
    `200 41,200 42,${failed},200 43,200 44,200 from a handle,200 45,${failed},200 1,200 2`,
  );
  await app.close();
});

test("a CGI script that dies after its headers is broken off", async (context) => {
  const project = new Project(context, { "a.cgi": 'print "Status: 200\\n\\nhalf"; die "no";' });
  const errors = [];
  const app = await cgi(project.path("a.cgi"), {
    ...QUIET,
    onError: (e) => errors.push(e.message),
  });
  await expect(app.fetch(new Request("http://localhost/")).then(summary)).rejects.toThrow();
  await app.close();
  expect(errors).toEqual(["The script ended with status 255, after its headers"]);
});

test("a CGI script starts each request clean", async () => {
  await checkCgi(await cgi(join(PROJECT, "form.cgi"), QUIET));
});

test("an application that hangs while loading is given up", async (context) => {
  const project = new Project(context, { "app.psgi": "sleep 1000; sub { [200, [], []] }" });
  const loading = psgi(project.path("app.psgi"), { workers: 1, loadTimeout: 500 });
  await expect(loading).rejects.toThrow("timed out after 500 ms");
});

test("a CGI script may be let off taint checks by its own environment", async (context) => {
  const project = new Project(context, { "t.cgi": '#!perl -T\nprint "Status: 201\\n\\nok";' });
  const app = await cgi(project.path("t.cgi"), { workers: 1, env: { PL2JS_IGNORE_TAINT: "1" } });
  context.onTestFinished(() => app.close());
  expect(await app.fetch(new Request("http://localhost/")).then(summary)).toBe("201 ok");
});
