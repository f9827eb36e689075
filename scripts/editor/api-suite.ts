import path from 'node:path';
import { build } from 'esbuild';
import { openBrowser, PATIENCE_MILLISECONDS } from './browser';
import { findDesktop, runOnDesktop } from './desktop';
import { startServer, temporaryFolder } from './server';

const SUITE = path.resolve('out/test/editor/api.cjs');

async function runInServer(folder: string, env: NodeJS.ProcessEnv): Promise<void> {
  const { browser, page } = await openBrowser();
  // Without the driver, newer servers ignore the two paths below.
  const server = await startServer({ env: { ...env, VSCODE_OPTIONS: 'enable-smoke-test-driver' } });
  let deadline: NodeJS.Timeout | undefined;
  try {
    const payload = { extensionDevelopmentPath: server.remote('.'), extensionTestsPath: server.remote(SUITE) };
    const code = await new Promise<number>((resolve, reject) => {
      deadline = setTimeout(() => reject(new Error('The API suite did not end.')), 3 * PATIENCE_MILLISECONDS);
      Promise.all([
        page.exposeFunction('codeAutomationLog', () => undefined),
        page.exposeFunction('codeAutomationExit', resolve),
      ])
        .then(() => page.goto(server.address(folder, payload)))
        .catch(reject);
    });
    if (code !== 0) throw new Error('The API suite failed.');
  } finally {
    clearTimeout(deadline);
    await browser.close();
    server.stop();
  }
}

/** Runs test/editor/api/ inside a real extension host, which writes its results to `report`. */
export async function runApiSuite(report: string): Promise<void> {
  await build({
    entryPoints: ['test/editor/api/index.ts'],
    outfile: SUITE,
    bundle: true,
    platform: 'node',
    external: ['vscode', 'mocha'],
  });
  const folder = temporaryFolder();
  const env = { OSCILLA_REPORT: report };
  const desktop = await findDesktop();
  console.log(desktop ? 'Using desktop VS Code.' : 'Using the VS Code server.');
  if (!desktop) return runInServer(folder, env);
  const paths = {
    extensionDevelopmentPath: process.cwd(),
    extensionTestsPath: SUITE,
    'user-data-dir': temporaryFolder(),
    'extensions-dir': temporaryFolder(),
  };
  runOnDesktop(desktop, [folder, ...Object.entries(paths).map(([flag, value]) => `--${flag}=${value}`)], env);
}
