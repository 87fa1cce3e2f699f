import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // These need Chromium, ExifTool and cloc: see `npm run test:system`.
    exclude: ["test/system/**"],
    globalSetup: "test/support/setup.ts",
    maxConcurrency: availableParallelism(),
    testTimeout: 90_000,
  },
});
