import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,web,test,examples}/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    execArgv: ["--max-old-space-size=1024"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 10 } },
  },
});
