import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,web,test,examples}/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 10 } },
  },
});
