// Every command finds the modules that are installed for the entry's project.
import { join } from "node:path";
import { test } from "vitest";
import { execute, pl2js, run, scratch } from "../support/run.ts";

const saying = (word: string) => `sub where { "${word}" } 1`;
const FILES = {
  "app/cpanfile": "",
  "app/local/lib/perl5/Where.pm": saying("local"),
  "app/bin/main.pl": "use Where; print where()",
  "other/Where.pm": saying("other"),
  "system/Where.pm": saying("system"),
};

test.concurrent("local/ comes after PERL5LIB and before the library", async (context) => {
  const cwd = scratch(context, FILES);
  const output = async (env: Record<string, string>) =>
    (await run(["app/bin/main.pl"], { cwd, env })).stdout;
  context.expect(await output({ PL2JS_PERL_LIB: "system" })).toBe("local");
  context.expect(await output({ PERL5LIB: "other" })).toBe("other");
  const oneLiner = await run(["-MWhere", "-eprint where()"], { cwd: join(cwd, "app/bin") });
  context.expect(oneLiner.stdout).toBe("local");
});

test.concurrent("a build finds local/ from the entry", async (context) => {
  const cwd = scratch(context, FILES);
  await pl2js(["bundle", "app/bin/main.pl", "-o", "out.cjs"], { cwd });
  context.expect((await execute([process.execPath, "out.cjs"], { cwd })).stdout).toBe("local");
});
