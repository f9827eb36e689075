import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { openBrowser, PATIENCE_MILLISECONDS } from './browser';
import { startServer, temporaryFolder } from './server';

const SUITE = path.resolve('out/test/editor/api.cjs');

/** Desktop VS Code, if there is a screen for it and it can be downloaded. */
async function findDesktop(): Promise<string | undefined> {
  const { OSCILLA_VSCODE, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (OSCILLA_VSCODE || (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY)) return undefined;
  try {
    return await downloadAndUnzipVSCode({ timeout: 10_000 });
  } catch (error) {
    console.log(`Desktop VS Code could not be downloaded (${String(error)}).`);
    return undefined;
  }
}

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
  await runTests({
    vscodeExecutablePath: desktop,
    extensionDevelopmentPath: process.cwd(),
    extensionTestsPath: SUITE,
    extensionTestsEnv: env,
    launchArgs: [folder, '--disable-extensions', '--user-data-dir', temporaryFolder()],
  });
}
