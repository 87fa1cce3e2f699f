import { availableParallelism } from "node:os";
import { relative } from "node:path";
import { defineConfig } from "vitest/config";
import { scriptOf, SUFFIX } from "./src/build/scripts.ts";

export default defineConfig({
  plugins: [
    {
      // Tests that import the source get a thread's script as the build makes it.
      name: "thread-scripts",
      async load(id) {
        if (!id.endsWith(SUFFIX)) return undefined;
        const script = await scriptOf(relative(".", id.slice(0, -SUFFIX.length)));
        return `export default ${JSON.stringify(script)};`;
      },
    },
  ],
  test: {
    include: ["test/**/*.test.ts"],
    // These need Chromium, ExifTool and cloc: see `npm run test:system`.
    exclude: ["test/system/**"],
    globalSetup: "test/support/setup.ts",
    maxWorkers: availableParallelism(),
    maxConcurrency: availableParallelism(),
    testTimeout: 90_000,
    hookTimeout: 90_000,
  },
});
