// Desktop VS Code. `@vscode/test-electron` only downloads it: its last version for Node 20 looks for a program that
// macOS builds no longer have, and starts it through a shell on Windows without quoting.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { downloadAndUnzipVSCode } from '@vscode/test-electron';

/** An application of macOS names its program in its property list. */
export function programAt(presumed: string): string {
  const list = path.join(presumed, '..', '..', 'Info.plist');
  if (existsSync(presumed) || !existsSync(list)) return presumed;
  const [, name] = /<key>CFBundleExecutable<\/key>\s*<string>([^<]+)</.exec(readFileSync(list, 'utf8')) ?? [];
  return path.join(presumed, '..', name ?? 'Code');
}

/** If there is a screen for it and it can be downloaded. */
export async function findDesktop(): Promise<string | undefined> {
  const { OSCILLA_VSCODE, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (OSCILLA_VSCODE || (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY)) return undefined;
  try {
    return programAt(await downloadAndUnzipVSCode({ timeout: 10_000 }));
  } catch (error) {
    console.log(`Desktop VS Code could not be downloaded (${String(error)}).`);
    return undefined;
  }
}

const UNATTENDED = [
  '--no-sandbox',
  '--disable-gpu-sandbox',
  '--disable-updates',
  '--skip-welcome',
  '--disable-workspace-trust',
];

export function runOnDesktop(program: string, args: readonly string[], env: NodeJS.ProcessEnv): void {
  // A terminal inside VS Code may set this, which would start the program as plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...inherited } = process.env;
  const { status, error } = spawnSync(program, [...args, ...UNATTENDED], {
    env: { ...inherited, ...env },
    stdio: 'inherit',
  });
  if (status !== 0) throw error ?? new Error('The API suite failed.');
}

/** In a terminal of Remote-SSH or a container, `code` only passes files on to the window, and drops other flags. */
export function isRemoteCommand(code: string): boolean {
  return path.basename(path.dirname(code)) === 'remote-cli';
}
