import { writeFileSync } from 'node:fs';
import Mocha from 'mocha';

/** VS Code calls this inside its extension host. */
export async function run() {
  const mocha = new Mocha({ timeout: 120_000, reporter: Mocha.reporters.Base });
  // This defines `describe` and `it`, which the suites need as they load.
  mocha.suite.emit('pre-require', globalThis, '', mocha);
  await import('./underlines');
  await import('./language');
  await import('./preview');
  await import('./gallery');

  const log = [];
  let numPassedTests = 0;
  const failures = await new Promise((resolve) => {
    mocha
      .run(resolve)
      .on('pass', (test) => {
        numPassedTests++;
        log.push(` ✓ ${test.fullTitle()}`);
      })
      .on('fail', (test, error) => log.push(` ✗ ${test.fullTitle()}\n${error.stack}`));
  });
  const report = { numPassedTests, numTotalTests: mocha.suite.total(), log: log.join('\n') };
  writeFileSync(process.env.OSCILLA_REPORT, JSON.stringify(report));
  if (failures > 0) throw new Error(`${failures} tests failed.`);
}
