import { defineConfig } from "vitest/config";

// These need Wine and the registry, so they are apart from `npm test`.
export default defineConfig({
  test: { include: ["test/windows/*.wine.ts"], testTimeout: 300_000, hookTimeout: 900_000 },
});
