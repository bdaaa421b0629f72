import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: "@cpckit/site/internal", replacement: `${packages}/site/src/internal.ts` },
      { find: /^@cpckit\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^cpckit$/, replacement: `${packages}/cpckit/src/index.ts` },
    ],
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"],
    testTimeout: 120_000,
    maxWorkers: "100%",
  },
});
