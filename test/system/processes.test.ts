// fork and threads. Each processes/NAME.pl must print NAME.out, which perl 5.36 made.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { forkObstacle } from "../../runtime/host/node/fork-obstacle.ts";
import { ROOT, run, scratch } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";

const PROGRAMS = join(ROOT, "test/system/processes");
const FORKS = `use Config; print $Config{d_fork} // "undef", "\\n";
my $pid = eval { fork } // exit print $@;
exit 3 unless $pid; wait; print "$?\\n";`;

describe.skipIf(forkObstacle())("where fork works", () => {
  for (const name of readdirSync(PROGRAMS).filter((each) => each.endsWith(".pl"))) {
    test.concurrent(name, async (context) => {
      const cwd = scratch(context, { [name]: readFileSync(join(PROGRAMS, name)) });
      const stdout = readFileSync(join(PROGRAMS, name.replace(/pl$/, "out")), "latin1");
      context.expect(await run([name], { cwd })).toEqual({ status: 0, stdout, stderr: "" });
    });
  }

  test.concurrent("a thread that is killed does not leave its joiner waiting", async (context) => {
    const program = `use threads; use POSIX; threads->create(sub { kill KILL => POSIX::getpid() })->join; print "on"`;
    const stderr = "Thread 1 was killed, or replaced itself with another program\n";
    context.expect(await run(["-e", program])).toEqual({ status: 1, stdout: "", stderr });
  });

  test.concurrent("a closure cannot be returned from a thread", async (context) => {
    const program = `use threads; my $x; my $made = async { sub { $x } }; my $sub = $made->join`;
    context
      .expect((await run(["-e", program])).stderr)
      .toBe(
        "Returning this from a thread is not supported by pl2js: an anonymous sub at -e line 1.\n",
      );
  });

  test.concurrent("a bundle has threads", async (context) => {
    const project = new Project(context, {
      "a.pl": `use threads; use threads::shared; my $sum :shared = 1; threads->create(sub { $sum += 2 })->join; print $sum`,
    });
    await project.build("bundle", "a.pl", "-o", "a.mjs");
    context.expect(await project.output("a.mjs")).toBe("3");
  });

  test.concurrent("a bundle carries what it needs to fork", async (context) => {
    const project = new Project(context, { "a.pl": FORKS });
    context.expect(await project.build("bundle", "a.pl", "-o", "a.cjs")).not.toContain("warning");
    context.expect(await project.output("a.cjs")).toBe("define\n768\n");
  });

  test.concurrent("a bundle with no sign of fork says that it has none", async (context) => {
    const program = `use Config; print $Config{d_fork} // "undef", "\\n";
      eval { open my $child, "@ARGV" }; print $@;`;
    const project = new Project(context, { "a.pl": program });
    await project.build("bundle", "a.pl", "-o", "a.cjs");
    context
      .expect(await project.output("a.cjs", "-|"))
      .toMatch(/^undef\nfork is not supported .* --include Internals::Fork\) at a.pl line 2.\n$/);
  });

  test.concurrent(
    "a child cannot use its parent's JavaScript, but has its own",
    async (context) => {
      const program = `use JS; $| = 1;
      my $promise = JS::global("Promise");
      print JS::await($promise->resolve("parent")), "\\n";
      if (!fork) {
        eval { $promise->resolve(1) }; print $@;
        print JS::await(JS::global("Promise")->resolve("child")), "\\n";
        exit;
      }
      wait; print JS::await($promise->resolve($?)), "\\n";`;
      const { stdout, stderr } = await run(["-e", program]);
      context.expect(stdout, stderr).toMatch(/^parent\n.* made before a fork .*\nchild\n0\n$/);
    },
  );
});

test.concurrent("without processes, bundle warns of fork, and it dies", async (context) => {
  const project = new Project(context, {
    "a.pl": FORKS,
    "main.mjs": `import run from "./a.mjs"; process.stdout.write((await run()).stdout);`,
  });
  const refusal = "fork is not supported by pl2js here (there are no processes in memory";
  const warnings = await project.build("bundle", "a.pl", "--as-function", "-o", "a.mjs");
  context.expect(warnings).toContain(`a.pl:2:18: warning: ${refusal}`);
  context.expect(await project.output("main.mjs")).toContain(`undef\n${refusal}`);
});

test.concurrent("an Interpreter cannot fork its application", async (context) => {
  const project = new Project(context, {
    "a.pl": FORKS,
    "main.mjs": `import { Interpreter } from "pl2js";
      const perl = await Interpreter.create();
      process.stdout.write((await perl.run("a.pl")).stdout);
      process.exit();`,
  }).install();
  context
    .expect(await project.output("main.mjs"))
    .toMatch(/^undef\nfork is not supported by pl2js here \(.*\) at a.pl line 2.\n$/);
});

test.concurrent("without fork, threads say why they are missing", async (context) => {
  const project = new Project(context, { "a.pl": "use threads;" });
  project.environment = { PL2JS_FORK: "off" };
  const { stderr } = await project.pl2js("run", "a.pl");
  context.expect(stderr).toMatch(/^This Perl not built to support threads\n[^]*PL2JS_FORK is off/);
  const { stdout } = await project.pl2js("check", "a.pl");
  context.expect(stdout).toContain("threads is not supported by pl2js here (PL2JS_FORK is off)");
});
