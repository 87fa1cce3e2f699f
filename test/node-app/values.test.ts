import { join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { Project } from "../toolchain/support.ts";
import { LIB, load } from "./support.ts";

const { Interpreter } = load("pl2js/interpreter");

async function imported(context) {
  const project = new Project(context);
  await project.build("bundle", join(LIB, "Shapes.pm"), "-o", "shapes.cjs");
  return { project, shapes: load(project.path("shapes.cjs")) };
}

async function checkHandles({ point, vector, money, flags, ring }) {
  expect(await flags()).toEqual({ yes: true, no: false });

  expect(inspect(await point(1, 2))).toBe("Point { x: 1, y: 2 }");
  expect(inspect(await ring())).toBe("<ref *1> Ring { next: [Circular *1] }");
  expect(await point(1, 2)).toEqual(await point(1, 2));
  expect(await point(1, 2)).not.toEqual(await point(3, 2));
  expect(await point(1, 2)).not.toEqual(await vector(1, 2));
  expect(await ring()).toEqual(await ring());
  const { isDeepStrictEqual } = load("node:util");
  expect(isDeepStrictEqual(await point(1, 2), await point(1, 2))).toBe(true);
  expect(isDeepStrictEqual(await point(1, 2), await point(1, 3))).toBe(false);

  const price = await money(250);
  expect([`${price}`, price.toString()]).toEqual(["$2.50", "$2.50"]);
  expect(JSON.stringify([price])).toBe('[{"amount":250,"at":{"x":1,"y":2}}]');
}

describe("a plain import", () => {
  test("gives booleans, and handles that print, compare and serialize", async (context) => {
    const { shapes, project } = await imported(context);
    await checkHandles(shapes);

    const promise = Promise.resolve(2);
    expect(() => shapes.tenfold(() => promise)).toThrow(
      /promise as a number.*Interpreter.* line 14/,
    );
    expect(() => shapes.greet(() => promise)).toThrow(/promise as a string/);
    expect(() => shapes.field(() => promise)).toThrow(/promise as a hash/);
    expect(shapes.is_same(promise, promise)).toBe(true);
    expect(shapes.greet(() => new Map())).toMatch(/^hello JS::Object=HASH\(0x/);

    // The handles of this loop would fill the heap several times over.
    project.write({
      "loop.cjs": `const { point, guard, destroyed } = require("./shapes.cjs");
        guard("dropped");
        for (let count = 0; count < 150000; count++) point(count, 0);
        const timer = setInterval(() => {
          gc();
          if (destroyed().length > 0) console.log(destroyed()), clearInterval(timer);
        }, 5);`,
    });
    const output = await project.output("--max-old-space-size=20", "--expose-gc", "loop.cjs");
    expect(output).toBe("[ 'dropped' ]\n");
  });
});

test("an Interpreter gives the same values", async () => {
  const perl = await Interpreter.create({ lib: [LIB] });
  await perl.use("Shapes");
  const names = ["point", "vector", "money", "flags", "ring", "guard", "destroyed"];
  const subs = Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, await perl.eval(`\\&Shapes::${name}`)])),
  );
  await checkHandles(subs);

  const price = await subs.money(100);
  const busy = perl.eval("select undef, undef, undef, 0.05; 7");
  expect([inspect(price), `${price}`, await busy]).toEqual(["Money { <busy> }", "$1.00", 7]);

  await (await subs.guard("first")).dispose();
  expect(await subs.destroyed()).toEqual(["first"]);
  await perl.close();
});

test("booleans can arrive as a JSON module's, and a promise is no array", async () => {
  const perl = await Interpreter.create();
  const encode = await perl.eval(`use JS; use JSON::PP;
    JS::boolean_values(JSON::PP::false, JSON::PP::true); sub { encode_json $_[0] }`);
  expect(await encode([false, { a: true }])).toBe('[false,{"a":true}]');
  const count = await perl.eval("sub { scalar @{ $_[0] } }");
  await expect(count(Promise.resolve([]))).rejects.toThrow(/promise as an array.*JS::await/);
  await perl.close();
});
