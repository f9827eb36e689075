import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

const isWindows = process.platform === 'win32';

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const endings = isWindows ? ['.exe', '.cmd'] : [''];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending))))
    .find((file) => existsSync(file));
}

/** Runs a program to its end and returns what it printed. If it fails, the error holds its output. */
export function execute(program: string, args: readonly string[], options: SpawnSyncOptions = {}): string {
  // On Windows npm and code are batch files, which only a shell can start.
  const quote = (word: string): string => (isWindows && /\s/.test(word) ? `"${word}"` : word);
  const { status, error, stdout, stderr } = spawnSync(quote(program), args.map(quote), {
    shell: isWindows,
    maxBuffer: Infinity,
    ...options,
  });
  if (status === 0) return String(stdout ?? '');
  throw new Error(`${[program, ...args].join(' ')} failed.\n${error?.message ?? `${stdout ?? ''}${stderr ?? ''}`}`);
}

/** Installs Debian packages if that needs no password, and otherwise stops with the command to run. */
export function installSystemPackages(packages: readonly string[], purpose: string): void {
  if (packages.length === 0) return;
  const isRoot = process.getuid?.() === 0;
  const mayInstall = findOnPath('apt-get') && (isRoot || spawnSync('sudo', ['-n', 'true']).status === 0);
  if (!mayInstall) {
    const installer = findOnPath('brew') ? 'brew' : findOnPath('dnf') ? 'sudo dnf' : 'sudo apt-get';
    throw new Error(`${purpose} needs ${packages.join(', ')}. Run: ${installer} install ${packages.join(' ')}`);
  }
  console.log(`Installing ${packages.join(', ')}...`);
  const [program, ...prefix] = [...(isRoot ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  execute(program, [...prefix, 'update']);
  execute(program, [...prefix, 'install', '--yes', '--no-install-recommends', ...packages]);
}

/** Runs a script's main function, and reports a failure by its message alone. */
export function runScript(main: () => Promise<void>): void {
  // Leaving through `exit` lets the handlers run that stop servers and remove temporary folders.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));
  main().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  });
}
