// Runs a distribution's build script, which says what it needs and how it is built.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type ArchivedFile, writeFiles } from "../archive.ts";
import {
  type Meta,
  mergeRequirements,
  type Prerequisites,
  prerequisitesIn,
  readMeta,
  type Requirements,
} from "../formats/meta.ts";
import { StepFailure, type Workshop } from "../workshop.ts";
import { buildLayout, collectBuilt, type Layout, modulesAtTop, type Product } from "./layout.ts";
import { make } from "./make.ts";

export interface Configured {
  prerequisites: Prerequisites;
  /** To be called once the prerequisites are installed. */
  build(): Promise<Product>;
}

/** Installs what a build script needs before it can run. */
type Provide = (requirements: Requirements) => Promise<void>;

/** What the modules in perl/stand-ins report. */
interface Plan extends Layout {
  name?: string;
  /** In the fields of version 1 of META. */
  needs?: Record<string, unknown>;
}

const STAND_INS = ["Module::Build", "Module::Build::Tiny"];
/** How to ask for the pure-Perl mode of a distribution whose script does not heed PUREPERL_ONLY. */
const PURE_PERL_ARGUMENTS = new Map([["Template-Toolkit", ["TT_XS_ENABLE=n"]]]);
const ADAPTER = "-MPl2js::Toolchain";

function withoutStandIns(requirements: Requirements): Requirements {
  return Object.fromEntries(
    Object.entries(requirements).filter(([module]) => !STAND_INS.includes(module)),
  );
}

/** A release, unpacked in a folder of its own. */
export class Source {
  readonly meta: Meta;

  constructor(
    private readonly workshop: Workshop,
    private readonly directory: string,
    private readonly distribution: string,
    private readonly files: ReadonlyMap<string, ArchivedFile>,
  ) {
    this.unpack();
    this.meta = readMeta(directory, "META");
  }

  /** Whether anything outside its tests, examples and build tools would have to be compiled. */
  get hasCPart(): boolean {
    return [...this.files.keys()].some(
      (path) =>
        /\.(?:xs|xs\.PL)$|^[^/]+\.c$/.test(path) &&
        !/^(?:x?t|inc|eg|examples?|corpus|share)\//.test(path),
    );
  }

  async configure(provide: Provide): Promise<Configured> {
    if (this.meta.isStatic) return this.plain({});
    if (this.files.has("Build.PL")) return this.withBuildScript(provide);
    if (this.files.has("Makefile.PL")) return this.withMakeMaker(provide);
    throw new Error("it has no Makefile.PL and no Build.PL");
  }

  /** For a distribution whose C part pl2js has. Its build script would look for C libraries. */
  asPorted(): Configured {
    const prerequisites = { ...this.meta.prerequisites, configure: {}, build: {} };
    return this.plain({ modules: modulesAtTop(this.directory) }, prerequisites);
  }

  discard(): void {
    rmSync(this.directory, { recursive: true, force: true });
  }

  private unpack(): void {
    this.discard();
    writeFiles(this.directory, this.files);
    // Releases sometimes carry what their author's own build left behind.
    for (const name of ["MYMETA.json", "MYMETA.yml", "blib"])
      rmSync(join(this.directory, name), { recursive: true, force: true });
  }

  private plain(plan: Plan, prerequisites = this.meta.prerequisites): Configured {
    const name = plan.name ?? this.meta.name ?? this.distribution;
    const { configure, build } = prerequisites;
    return {
      prerequisites: {
        ...prerequisites,
        configure: withoutStandIns(configure),
        build: withoutStandIns(build),
      },
      build: () => buildLayout(this.workshop, this.directory, name, plan),
    };
  }

  /** A script that finds something amiss says so and ends without an error, having written nothing. */
  private async runScript(script: string, writes: string): Promise<Prerequisites> {
    const { workshop, directory } = this;
    rmSync(join(directory, writes), { force: true });
    const args = PURE_PERL_ARGUMENTS.get(this.distribution) ?? [];
    const output = await workshop.perl(script, directory, [ADAPTER, script, ...args]);
    if (!existsSync(join(directory, writes)))
      throw new StepFailure(`${script} wrote no ${writes}`, output);
    const { prerequisites } = readMeta(directory, "MYMETA", "META");
    return { ...prerequisites, configure: this.meta.prerequisites.configure };
  }

  /** Module::Install's scripts come here too: it is in their inc/, and drives MakeMaker. */
  private async withMakeMaker(provide: Provide): Promise<Configured> {
    const { workshop, directory } = this;
    await provide(this.meta.prerequisites.configure);
    return {
      prerequisites: await this.runScript("Makefile.PL", "Makefile"),
      async build(): Promise<Product> {
        await make(workshop, directory);
        return collectBuilt(directory);
      },
    };
  }

  /** Most Build.PL files only describe a layout, and then their tool need not be installed. */
  private async withBuildScript(provide: Provide): Promise<Configured> {
    const { workshop, directory } = this;
    const { configure } = this.meta.prerequisites;
    await provide(withoutStandIns(configure));
    const args = [`-I${join(workshop.helpers, "stand-ins")}`, ADAPTER, "Build.PL"];
    const plan = await workshop.ask<Plan>("Build.PL", directory, args).catch((error) => {
      // The real tool can do better only if the script has met something that a stand-in lacks.
      if (error instanceof StepFailure && /Module(?:::|\/)Build/.test(error.output))
        return undefined;
      throw error;
    });
    if (plan !== undefined)
      return this.plain(plan, plan.needs && { ...prerequisitesIn(plan.needs), configure });
    this.unpack();
    // Before configure_requires existed, a Build.PL meant Module::Build.
    const isUnstated = Object.keys(configure).length === 0 && this.distribution !== "Module-Build";
    const tools = mergeRequirements(configure, isUnstated ? { "Module::Build": "0" } : {});
    await provide(tools);
    return {
      prerequisites: { ...(await this.runScript("Build.PL", "Build")), configure: tools },
      async build(): Promise<Product> {
        await workshop.perl("Build", directory, [ADAPTER, "Build"]);
        return collectBuilt(directory);
      },
    };
  }
}
