import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/system/*.test.ts"],
    globalSetup: "test/support/setup.ts",
    maxWorkers: 2,
    testTimeout: 420_000,
    // Removing a project with its node_modules can take long on a busy disk.
    hookTimeout: 420_000,
  },
});
