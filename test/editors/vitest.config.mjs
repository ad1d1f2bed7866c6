import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editors/*.test.ts"],
    fileParallelism: false,
    reporters: ["verbose"],
    // Every step waits for what it needs, so these only bound a failure on a slow machine.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    // A browser can drop a key or a hover. Each test starts afresh, so a real fault fails every time.
    retry: process.env.CI ? 2 : 0,
  },
});
