import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { execute } from '../system';
import { installServer } from './install';

export interface ServerOptions {
  readonly vsix?: string;
  /** Without one anybody on this machine can connect, which suits only short-lived tests. */
  readonly password?: string;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly env?: NodeJS.ProcessEnv;
}

export interface Server {
  /** The address of a window on this folder. The payload holds the workbench's start-up options. */
  address(folder: string, payload?: Readonly<Record<string, string>>): string;
  /** A path on this machine as the workbench names it. */
  remote(file: string): string;
  stop(): void;
}

/** No network, no greetings, and no saving but the user's own. */
const QUIET_SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'workbench.enableExperiments': false,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'workbench.settings.enableNaturalLanguageSearch': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'files.autoSave': 'off',
};

const FLAGS = ['telemetry', 'update-check', 'workspace-trust', 'getting-started-override', 'proxy'].map(
  (feature) => `--disable-${feature}`,
);

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

/** A folder that is removed when the process ends. Its path is short, since it may hold Unix sockets. */
export function temporaryFolder(): string {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'osc-')));
  process.on('exit', () => remove(folder));
  return folder;
}

/** Starts a VS Code server with a new profile, on a free port of 127.0.0.1. */
export async function startServer({ vsix, password, settings, env: extraEnv }: ServerOptions): Promise<Server> {
  const { node, entry } = installServer();
  const home = temporaryFolder();
  const [config, data, extensions, xdg] = ['config.yaml', 'data', 'extensions', 'xdg'].map((name) =>
    path.join(home, name),
  );
  writeFileSync(config, password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n');
  mkdirSync(path.join(data, 'User'), { recursive: true });
  writeFileSync(path.join(data, 'User/settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));

  const env: NodeJS.ProcessEnv = { ...process.env, ...extraEnv, EXTENSIONS_GALLERY: '{}', TMPDIR: home };
  for (const name of ['XDG_CONFIG_HOME', 'XDG_DATA_HOME', 'XDG_CACHE_HOME']) env[name] = xdg;
  // Each of these would override the address or the password, or hand the window to another VS Code.
  for (const name of ['PORT', 'CODE_SERVER_HOST', 'PASSWORD', 'HASHED_PASSWORD', 'VSCODE_IPC_HOOK_CLI']) {
    delete env[name];
  }
  const args = [entry, '--config', config, '--user-data-dir', data, '--extensions-dir', extensions];
  if (vsix) execute(node, [...args, '--install-extension', vsix], { env });

  // In a process group of its own, so that one signal also ends the extension host.
  const child = spawn(node, [...args, '--bind-addr', '127.0.0.1:0', ...FLAGS], { env, detached: true });
  const stop = (): void => {
    process.off('exit', stop);
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    remove(home);
  };
  process.prependListener('exit', stop);

  const host = await new Promise<string>((resolve, reject) => {
    let log = '';
    const read = (chunk: Buffer): void => {
      log = (log + String(chunk)).slice(-4000);
      const listening = /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec(log);
      if (listening) resolve(listening[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', reject).on('exit', () => reject(new Error(`The VS Code server did not start.\n${log}`)));
  });
  const origin = `http://${host}`;
  return {
    address: (folder, payload = {}) =>
      `${origin}/?${new URLSearchParams({ folder, payload: JSON.stringify(Object.entries({ skipWelcome: 'true', ...payload })) })}`,
    remote: (file) => `vscode-remote://${host}${pathToFileURL(file).pathname}`,
    stop,
  };
}
