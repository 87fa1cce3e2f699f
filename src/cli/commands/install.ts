import { constants } from "node:os";
import { installCore } from "../../install/core.ts";
import { Cpan } from "../../install/cpan.ts";
import { isModuleName } from "../../install/formats/releases.ts";
import { isRange } from "../../install/formats/versions.ts";
import { install, type InstallRequest } from "../../install/index.ts";
import { openMirrors } from "../../install/mirror.ts";
import { Reporter } from "../../install/reporter.ts";
import type { Loader } from "../../launcher/loader.ts";
import { CommandLineError, withArguments } from "../options.ts";

const USAGE = `Usage: pl2js install [MODULE[@VERSION]...] [--mirror URL|DIR] [options]

Installs modules from CPAN into local/, with their prerequisites. With no names, it installs what
cpanfile asks for. It follows and writes cpanfile.snapshot. Installing runs each distribution's
build script.

  MODULE@VERSION     exactly that version; MODULE~RANGE takes one such as '>= 1.2, < 2'
  --mirror URL|DIR   where to fetch from; several are tried in order
  --offline          use only the download cache, and mirrors that are folders
  --with-test        also what tests need
  --with-develop     also what cpanfile's develop phase needs
  --with-recommends  also what cpanfile recommends
  --feature NAME     also that feature of cpanfile
  --update           take the latest releases, and not those of the snapshot
  --core             fetch Perl's own library, for a pl2js that was built without it
  -v, --verbose      show what the build scripts print`;

const OPTIONS = {
  mirror: { type: "string", multiple: true },
  offline: { type: "boolean", default: false },
  "with-test": { type: "boolean", default: false },
  "with-develop": { type: "boolean", default: false },
  "with-recommends": { type: "boolean", default: false },
  feature: { type: "string", multiple: true },
  update: { type: "boolean", default: false },
  core: { type: "boolean", default: false },
  verbose: { type: "boolean", short: "v", default: false },
} as const;

function wantedModule(word: string): InstallRequest["modules"][number] {
  const [, module, sign, version] = /^([^@~]*)([@~]?)(.*)$/s.exec(word)!;
  if (!isModuleName(module)) {
    const guess = module.replace(/\.pm$/, "").replace(/[-/]/g, "::");
    const hint = isModuleName(guess) ? `; did you mean ${guess}?` : "";
    throw new CommandLineError(`"${module}" is not the name of a module${hint}`);
  }
  const range = { "": "0", "@": `== ${version}`, "~": version }[sign]!;
  if (!isRange(range)) throw new CommandLineError(`"${version}" is not a version of ${module}`);
  return { module, range };
}

/** Exiting is what stops a build and clears its files away. */
function exitOnSignals(reporter: Reporter): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      reporter.say("pl2js: interrupted");
      process.exit(128 + constants.signals[signal]);
    });
  }
}

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, async ({ values, positionals }) => {
    const request: InstallRequest = {
      modules: positionals.map(wantedModule),
      mirrors: values.mirror ?? [],
      features: values.feature ?? [],
      withTest: values["with-test"],
      withDevelop: values["with-develop"],
      withRecommends: values["with-recommends"],
      isOffline: values.offline,
      updates: values.update,
    };
    if (values.core && positionals.length > 0) throw new CommandLineError("--core takes no names");
    const reporter = new Reporter(values.verbose);
    exitOnSignals(reporter);
    try {
      if (values.core) {
        const mirrors = openMirrors(request.mirrors, request.isOffline, reporter);
        await installCore(loader.root, new Cpan(mirrors, reporter), reporter);
      } else await install(loader, request, reporter);
    } finally {
      reporter.clear();
    }
    return 0;
  });
}
