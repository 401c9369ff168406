// Draws 2,000 random rtv channels, half of them compositions, and shows what is held around a second visit.
import { soakRtv } from "../test/support/rtv-soak.ts";

for (const channels of ["compose", "all"]) {
  const start = performance.now();
  const { before, after } = await soakRtv(channels, 1000);
  console.log(`1000 channels of ${channels} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  console.table({ before, after });
  console.log(`resident: ${Math.round(process.memoryUsage().rss / 2 ** 20)} MiB`);
}
