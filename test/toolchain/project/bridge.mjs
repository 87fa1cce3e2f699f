import assert from "node:assert/strict";
import { PerlError } from "pl2js";
import Bridge, {
  apply,
  attempt,
  counter,
  describe,
  destroyed,
  echo,
  fail,
  next_of,
  outer,
  say_it,
} from "./lib/Bridge.pm";

// Data crosses as copies.
const data = { list: [1, 2.5, "x", null, true], "ké😀": { ["__proto__"]: 1 } };
assert.deepEqual(echo(data), data);
assert.notEqual(echo(data), data);
assert.deepEqual(echo.list(1, undefined, []), [1, null, []]);
const cycle = { name: "loop" };
cycle.self = cycle;
const copy = echo(cycle);
assert.equal(copy.self, copy);

// Strings are characters, and bytes are bytes.
assert.equal(
  describe("é😀", Uint8Array.of(0xc3, 0xa9), null, [], {}, () => {}),
  "2:É😀 2:Ã© undef ARRAY HASH CODE",
);
assert.equal(echo("\ud800"), "\ud800");
assert.equal(next_of(2n ** 63n), 2n ** 63n + 1n);
assert.equal(next_of(2 ** 52), 2 ** 52 + 1);

// Functions cross both ways.
assert.equal(
  apply((a, b) => a + b.length, 1, [0, 0]),
  3,
);
assert.equal(echo(Math.max), Math.max);
const next = counter(7);
assert.deepEqual([next(), next(), apply(next)], [7, 8, 9]);

// Objects are handles.
const object = Bridge.new("first");
assert.equal(echo(object), object);
assert.equal(object.name(), "first");
assert.equal(object.missing, undefined);
assert.equal(await object, object);
assert.deepEqual(destroyed(), []);
object[Symbol.dispose]();
assert.deepEqual(destroyed(), ["first"]);
assert.throws(() => object.name(), /disposed/);
const date = new Date();
assert.equal(echo(date), date);

// So do errors.
assert.throws(outer, (error) => {
  assert(error instanceof PerlError && error instanceof Error);
  assert.equal(error.message, "deep at lib/Bridge.pm line 13.");
  assert.match(
    error.stack,
    /\n +at Bridge::fail \(lib\/Bridge.pm:13:1\)\n +at Bridge::outer \(lib\/Bridge.pm:14:1\)\n/,
  );
  return true;
});
assert.throws(() => fail({ code: 404 }), { name: "PerlError", value: { code: 404 } });
const thrown = new RangeError("too far");
const thrower = () => {
  throw thrown;
};
assert.equal(attempt(thrower), "too far at lib/Bridge.pm line 12.\n");
assert.throws(
  () => apply(thrower),
  (error) => error === thrown,
);
assert.equal(
  attempt(() => fail("inner\n")),
  "inner\n",
);

say_it(1);
console.log("js 2");
