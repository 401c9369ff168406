import { defineConfig } from "vitest/config";

// Installing needs the registry and takes minutes, so these tests are apart from `npm test`.
export default defineConfig({
  test: { include: ["test/install/*.install.ts"], testTimeout: 300_000, hookTimeout: 900_000 },
});
