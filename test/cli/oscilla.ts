import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll } from 'vitest';
import { bundle } from '../../scripts/bundle';
import { scratchFolder } from '../scratch';

/** Builds the real command for one test file. */
export function commandLine() {
  const folder = scratchFolder();
  const program = path.join(folder, 'cli.js');
  beforeAll(() => bundle('cli', folder));
  let files = 0;
  return {
    program,
    oscilla(...args) {
      const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], {
        encoding: 'utf8',
        maxBuffer: 2 ** 26,
      });
      return { status, stdout, stderr, json: args.includes('--json') ? JSON.parse(stdout) : undefined };
    },
    fileWith(content) {
      const file = path.join(folder, `${++files}.osc`);
      writeFileSync(file, content);
      return file;
    },
  };
}
