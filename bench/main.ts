import { cpus } from 'node:os';
import { runScript } from '../scripts/system';
import { calibration } from './calibration';
import { checking } from './checking';
import { events } from './events';
import { follow } from './follow';
import { growth } from './growth';
import { race, wideRace } from './race';
import { frequencies, latency, lattices, longRuns } from './scaling';
import { commands, wholeWait } from './waiting';

/** Loaded late, so that the browser's driver is not part of the memory that the long runs report. */
const editor = async (): Promise<void> => (await import('./editor')).editor();
const activation = async (): Promise<void> => (await import('./activation')).activation();

const PARTS: Record<string, () => unknown> = {
  'long-runs': longRuns,
  latency,
  lattices,
  frequencies,
  checking,
  calibration,
  race,
  'wide-race': wideRace,
  'whole-wait': wholeWait,
  commands,
  growth,
  events,
  follow,
  editor,
  activation,
};

runScript(async () => {
  const asked = process.argv.slice(2);
  if (asked.some((name) => !Object.hasOwn(PARTS, name)))
    throw new Error(`Usage: npm run bench -- [${Object.keys(PARTS).join('] [')}]`);
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) await PARTS[name]();
});
