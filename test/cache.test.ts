// The compile cache must never change what a program does.
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type TestContext, test } from "vitest";
import { run, scratch, writeFiles } from "./support/run.ts";

function project(context: TestContext, files: Record<string, string>) {
  const cwd = scratch(context, files);
  const cache = join(cwd, "cache");
  const output = async (env: Record<string, string | undefined> = {}, ...args: string[]) => {
    const { stdout, stderr } = await run(["-I.", "main.pl", ...args], {
      cwd,
      env: { PL2JS_CACHE: cache, ...env },
    });
    return stdout + stderr;
  };
  const entries = () =>
    readdirSync(cache)
      .filter((name) => name.endsWith(".unit"))
      .map((name) => join(cache, name));
  return { cwd, cache, output, entries };
}

const COUNTER = {
  "Counter.pm": `package Counter; my $count; BEGIN { $count = 10; print "begin " }
    sub up { ++$count } sub down { --$count } 1; __DATA__\ndata`,
  "main.pl": `use Counter; print Counter->can(shift // "up")->(), " ", eval("6 * 7"), " ", <Counter::DATA>;`,
};

test.concurrent("settles, after which runs write nothing", async (context) => {
  const { output, entries, cache } = project(context, COUNTER);
  context.expect(await output()).toBe("begin 11 42 data");
  const inodes = () => entries().map((path) => statSync(path).ino);
  const settled = inodes();
  context.expect(settled).toHaveLength(3);
  context.expect(await output()).toBe("begin 11 42 data");
  context.expect(inodes()).toEqual(settled);
  context
    .expect([cache, ...entries()].map((path) => statSync(path).mode & 0o077))
    .toEqual([0, 0, 0, 0]);
});

test.concurrent(
  "compiles a sub that no earlier run called, without running BEGIN again",
  async (context) => {
    const { output } = project(context, COUNTER);
    await output();
    context.expect(await output({}, "down")).toBe("begin 9 42 data");
  },
);

test.concurrent("parses a sub by itself as it was parsed with its file", async (context) => {
  const { output } = project(context, {
    "Late.pm": `package Late; use warnings; my $x = "outer"; our $o = "our"; sub first ($) { "<@_>" }
      { my $x = "inner"; sub shadowed { $x } }
      sub evaluates { $x && eval '"$x $o"' }
      sub prototyped { first 1, 2 }
      sub pragmas { my $n = 7 / 2; use integer; $n . 7 / 2 }
      sub heredoc { <<END }
@{[ __LINE__ ]} $x
END
      sub warns { my $y; my $y = 3 }
      sub outer { sub nested { "nested $x" } }
      sub opens { open LOG, "<", \\"line"; binmode LOG }
      sub handle { opens(); LOG->getline }
#line 70 "other.pl"
      sub place { __FILE__ . __LINE__ }
      1`,
    "main.pl": `BEGIN { $SIG{__WARN__} = sub { print "warned " } } use Late;
      print map { Late->can($_)->() } @ARGV;`,
  });
  const expected = {
    shadowed: "inner",
    evaluates: "outer our",
    prototyped: "<1>2",
    pragmas: "3.53",
    heredoc: "7 outer\n",
    handle: "line",
    place: "other.pl70",
    warns: "3",
    nested: "nested outer",
  };
  context.expect(await output()).toBe("warned ");
  for (const [name, value] of Object.entries(expected))
    context.expect(await output({}, name)).toBe(`warned ${value}`);
});

test.concurrent("sees an edit that keeps the size", async (context) => {
  const { cwd, output } = project(context, COUNTER);
  await output();
  writeFiles(cwd, { "Counter.pm": COUNTER["Counter.pm"].replace("10", "20") });
  context.expect(await output()).toBe("begin 21 42 data");
});

test.concurrent(
  "parses again when an import's prototype changes, running each step once",
  async (context) => {
    const exporter = (prototype: string) => `package Pick; sub pick ${prototype} { "<@_>" }
    sub import { print "import "; *main::pick = \\&pick } 1`;
    const { cwd, output } = project(context, {
      "Pick.pm": exporter("($)"),
      "main.pl": `my $seen; BEGIN { print ++$seen, " " } sub seen { $seen } use Pick;
      print pick 1, 2; BEGIN { print ++$seen, " " } print seen;`,
    });
    context.expect(await output()).toBe("1 import 2 <1>22");
    writeFiles(cwd, { "Pick.pm": exporter("(@)") });
    context.expect(await output()).toBe("1 import 2 <1 2>2");
    context.expect(await output()).toBe("1 import 2 <1 2>2");
  },
);

test.concurrent("keeps one entry whether or not a declared sub has its body", async (context) => {
  const { output, entries } = project(context, {
    "Body.pm": "sub main::late ($) { $_[0] } 1",
    "User.pm": "sub User::never { main::late(1) } 1",
    "main.pl": `sub late ($); require Body if @ARGV; require User; print "done"`,
  });
  await output();
  const inodes = (paths: string[]) => paths.map((path) => statSync(path).ino);
  const first = entries();
  const before = inodes(first);
  context.expect(await output({}, "with body")).toBe("done");
  context.expect(inodes(first)).toEqual(before);
});

test.concurrent("follows pragmas and constants that depend on the environment", async (context) => {
  const { output } = project(context, {
    "main.pl": `BEGIN { require integer; integer->import if $ENV{WHOLE} } use constant WORD => $ENV{WORD};
      print 7 / 2, WORD;`,
  });
  context.expect(await output({ WORD: "a" })).toBe("3.5a");
  context.expect(await output({ WORD: "b" })).toBe("3.5b");
  context.expect(await output({ WORD: "c", WHOLE: "1" })).toBe("3c");
  context.expect(await output({ WORD: "d" })).toBe("3.5d");
  context.expect(await output({ WORD: "e", WHOLE: "1" })).toBe("3e");
});

test.concurrent("notices that a sub has begun to write to its arguments", async (context) => {
  const { cwd, output } = project(context, {
    "Edit.pm": "sub Edit::it { my ($copy) = @_; 1 } 1",
    "main.pl": "use Edit; my $n = 1; Edit::it($n); print $n;",
  });
  context.expect(await output()).toBe("1");
  writeFiles(cwd, { "Edit.pm": "sub Edit::it { $_[0]++ } 1" });
  context.expect(await output()).toBe("2");
});

test.concurrent("repeats compile-time warnings, and numbers evals afresh", async (context) => {
  const { output } = project(context, {
    "main.pl": `use warnings; my $x; my $x; eval "1" for @ARGV; eval $_ for ('warn', 'my $y; my $y', 'warn __FILE__, "\\n"') x 2;`,
  });
  const expected = (first: number) =>
    '"my" variable $x masks earlier declaration in same scope at main.pl line 1.\n' +
    [first, first + 3]
      .map(
        (number) =>
          `Warning: something's wrong at (eval ${number}) line 1.\n` +
          `"my" variable $y masks earlier declaration in same scope at (eval ${number + 1}) line 1.\n` +
          `(eval ${number + 2})\n`,
      )
      .join("");
  context.expect(await output()).toBe(expected(1));
  context.expect(await output({}, "one more")).toBe(expected(2));
});

test.concurrent("recovers from damaged entries", async (context) => {
  const { output, entries } = project(context, COUNTER);
  await output();
  const damages = [
    (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1),
    (bytes: Buffer) =>
      Buffer.from(
        bytes.toString("latin1").replaceAll("(10)", "(99)").replace("42", "43"),
        "latin1",
      ),
    (bytes: Buffer) => bytes.fill(0xff, 4, 60),
  ];
  for (const damage of damages) {
    for (const path of entries()) writeFileSync(path, damage(readFileSync(path)));
    context.expect(await output()).toBe("begin 11 42 data");
  }
});

test.concurrent("serves runs that overlap", async (context) => {
  const { output } = project(context, COUNTER);
  const subs = ["up", "down", "up", "down"];
  const outputs = await Promise.all(subs.map((sub) => output({}, sub)));
  context.expect(outputs).toEqual(subs.map((sub) => `begin ${sub === "up" ? 11 : 9} 42 data`));
});

test.concurrent(
  "does without a folder that cannot be made, or that others can write",
  async (context) => {
    const { cwd, cache, output } = project(context, COUNTER);
    context
      .expect(await output({ PL2JS_CACHE: undefined, HOME: join(cwd, "main.pl") }))
      .toBe("begin 11 42 data");
    mkdirSync(cache);
    chmodSync(cache, 0o777);
    context.expect(await output()).toBe("begin 11 42 data");
    context.expect(readdirSync(cache)).toEqual([]);
  },
);

test.concurrent("keeps what fails to compile, and sees when it no longer does", async (context) => {
  const { output, entries } = project(context, {
    "Tries.pm": `package Tries; sub early { "early" } sub other { "other" }
      BEGIN { print "begin "; die "refused\\n" if !$ENV{WORKS} } sub late { "late" } 1`,
    "main.pl": `eval { require Tries } or print $@ =~ /(.*)/, " ";
      eval "1" if $ENV{WORKS};
      eval 'sub kept { "kept" } 1 +; 2'; print $@ =~ /(.*?),/, " ";
      print map { Tries->can($_) ? Tries->can($_)->() : main->can($_) ? main->can($_)->() : "none" } @ARGV;`,
  });
  const failing = "begin refused syntax error at (eval 1) line 1 ";
  context.expect(await output({}, "early")).toBe(`${failing}early`);
  const inodes = () => entries().map((path) => statSync(path).ino);
  const settled = inodes();
  context.expect(settled).toHaveLength(3);
  context.expect(await output({}, "early")).toBe(`${failing}early`);
  context.expect(inodes()).toEqual(settled);
  context.expect(await output({}, "other", "kept", "late")).toBe(`${failing}otherkeptnone`);
  context
    .expect(await output({ WORKS: "1" }, "late"))
    .toBe("begin syntax error at (eval 2) line 1 late");
  context.expect(await output({}, "late")).toBe(`${failing}none`);
});
