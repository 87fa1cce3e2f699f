// The playground as static files. Its interpreter is bundled now, from dist/lib, so that the package
// need not hold a second copy of the runtime.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { readArchive } from "../../runtime/host/tree/archive.ts";
import { resolveRuntime } from "../bundle/esbuild-plugin.ts";
import { htmlDocument, LABELS_SWITCH, pageAsset, PANES } from "../inspect/page.ts";
import { findLibraryArchive } from "../library/places.ts";
import { makeArchive } from "../library/write-archive.ts";
import { PART_SIZE } from "./protocol.ts";

/** The contents of each file, by its path. */
export type Site = Map<string, string | Uint8Array>;

const BODY = `<body class="playground">
<header>
<h1>pl2js playground</h1>
<label>Example <select id="examples"></select></label>
<button id="run" class="primary" type="button" aria-keyshortcuts="Control+Enter" title="Ctrl+Enter">Run</button>
<button id="stop" type="button" disabled>Stop</button>
<button id="share" type="button">Copy link</button>
${LABELS_SWITCH}
</header>
<div id="held" class="notice" role="status" hidden>
<span>This program came from a link, and none of it has run. Read it first: even compiling runs its <code>use</code> and <code>BEGIN</code>.</span>
<button id="allow" type="button">Compile it</button>
</div>
<main>
${PANES}
<section class="output" aria-labelledby="output-title"><h2><span id="output-title">Output</span> <span id="status" role="status"></span></h2><pre id="output" tabindex="0" role="group" aria-labelledby="output-title"></pre></section>
</main>
<noscript>This page needs JavaScript.</noscript>
<script src="playground.js"></script>
</body>`;

async function workerScript(root: string, library: string | undefined): Promise<string> {
  const inMemory: Plugin = {
    name: "pl2js-playground",
    setup(context): void {
      resolveRuntime(context, root, true);
      // The worker takes functions from files whose other functions need Node.
      context.onResolve({ filter: /^node:|^url$/ }, () => ({ external: true, sideEffects: false }));
    },
  };
  const { outputFiles } = await build({
    stdin: {
      contents: `import { natives } from "./runtime/all-modules.js";
        import { serve } from "./src/playground/worker.js";
        serve(natives, ${JSON.stringify(library)});`,
      resolveDir: join(root, "dist/lib"),
    },
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    define: { "process.env": "{}" },
    logLevel: "silent",
    plugins: [inMemory],
  });
  return outputFiles[0].text;
}

/** Browsers cannot unpack the package's own archive. The folder is named for its contents, for caches. */
function addLibrary(site: Site, path: string): string {
  const packed = readFileSync(path);
  const folder = `library-${createHash("sha256").update(packed).digest("hex").slice(0, 8)}`;
  const files = readArchive((offset, length) => packed.subarray(offset, offset + length));
  const archive = makeArchive(new Map(files.map(({ name, read }) => [name, read()])), {
    codec: "deflate",
    blockSize: PART_SIZE,
    compressesIndex: true,
  });
  for (let at = 0; at < archive.length; at += PART_SIZE)
    site.set(`${folder}/${at / PART_SIZE}.bin`, archive.subarray(at, at + PART_SIZE));
  for (const name of readdirSync(dirname(path)))
    if (/^(?:README|Artistic|Copying|copyright)$/.test(name))
      site.set(`${folder}/${name}`, readFileSync(join(dirname(path), name)));
  return folder;
}

export async function buildSite(root: string): Promise<Site> {
  const site: Site = new Map();
  const archive = findLibraryArchive(root);
  const library = archive === undefined ? undefined : addLibrary(site, archive);
  return site
    .set("index.html", htmlDocument(root, "pl2js playground", BODY))
    .set("playground.js", pageAsset(root, "playground.js"))
    .set("worker.js", await workerScript(root, library));
}
