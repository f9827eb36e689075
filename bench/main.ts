import { cpus } from 'node:os';
import { race } from './race';
import { frequencies, latency, lattices, longRuns } from './scaling';

const PARTS: Record<string, () => void> = { 'long-runs': longRuns, latency, lattices, frequencies, race };

const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join('] [')}]`);
  process.exitCode = 2;
} else {
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) PARTS[name]();
}
