import { existsSync } from 'node:fs';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { findOnPath, installSystemPackages } from '../system';

/** Generous, since a busy machine can take a minute to show the workbench. Nothing waits longer than it must. */
export const PATIENCE_MILLISECONDS = 120_000;

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function findChromium(): string | undefined {
  const onPath = findOnPath('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable');
  return process.env.OSCILLA_CHROMIUM ?? onPath ?? (existsSync(MAC_CHROME) ? MAC_CHROME : undefined);
}

/** Opens a page in a headless Chromium that can reach nothing but this machine. */
export async function openBrowser(options: BrowserContextOptions = {}): Promise<{ browser: Browser; page: Page }> {
  if (!findChromium()) installSystemPackages(['chromium'], 'Driving the VS Code server');
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const context = await browser.newContext({ viewport: { width: 1400, height: 850 }, locale: 'en-US', ...options });
  context.setDefaultTimeout(PATIENCE_MILLISECONDS);
  return { browser, page: await context.newPage() };
}
