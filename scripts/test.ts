import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { runApiSuite } from './editor/api-suite';
import { temporaryFolder } from './editor/server';
import { execute, runScript } from './system';
import { buildVsix } from './vsix';

/** A part of the tests. If it has several, it writes their counts to `report` as vitest does. */
type Stage = (report: string) => unknown;

function vitest(report: string, ...args: string[]): void {
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  const command = ['node_modules/vitest/vitest.mjs', 'run', ...reporters, ...args];
  if (spawnSync(process.execPath, command, { stdio: 'inherit' }).status !== 0) throw new Error('Tests failed.');
}

const STAGES: Record<string, Stage> = {
  types: () => execute('npm', ['run', 'typecheck']),
  lint: () => execute('npm', ['run', 'lint']),
  unit: (report) => vitest(report),
  async api(report) {
    await packaged();
    await runApiSuite(report).finally(() => console.log(readReport(report)?.log ?? ''));
  },
  async ui(report) {
    await packaged();
    vitest(report, '--config', 'test/editor/vitest.config.mts');
  },
};

let packaging: Promise<void> | undefined;
const packaged = (): Promise<void> => (packaging ??= buildVsix());

interface Report {
  readonly numPassedTests: number;
  readonly numTotalTests: number;
  readonly log?: string;
}

function readReport(file: string): Report | undefined {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

runScript(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES);
  if (!names.every((name) => Object.hasOwn(STAGES, name))) {
    throw new Error(`Usage: npm test -- [${Object.keys(STAGES).join('] [')}]`);
  }
  const reports = temporaryFolder();
  let passed = 0;
  let failed = 0;
  for (const name of names) {
    console.log(`\n== ${name}`);
    const file = path.join(reports, `${name}.json`);
    let faults = 0;
    try {
      await STAGES[name](file);
    } catch (error) {
      console.error(error instanceof Error ? error.message : error);
      faults = 1;
    }
    // A stage without a report counts as one test, and a skipped test as a failed one.
    const { numPassedTests, numTotalTests } = readReport(file) ?? { numPassedTests: 1 - faults, numTotalTests: 1 };
    passed += numPassedTests;
    failed += Math.max(faults, numTotalTests - numPassedTests);
  }
  console.log(`\n${passed} passed, ${failed} failed`);
  process.exitCode = failed === 0 ? 0 : 1;
});
