import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { execute, findOnPath, installSystemPackages } from '../system';

/** A version of the npm package code-server, which holds the real workbench and a real extension host. */
interface Release {
  readonly version: string;
  /** Its native modules work only on this major version of Node. */
  readonly node: string;
  /** The native modules that must be built, by folder. The terminal's is left out. */
  readonly native: Readonly<Record<string, readonly string[]>>;
  /** Where it looks for ripgrep, if the binary does not come with its packages. */
  readonly ripgrep?: string;
}

const RELEASES = {
  oldest: {
    version: '4.100.3',
    node: '20.19.5',
    native: { '.': ['argon2'], 'lib/vscode': ['@vscode/spdlog', 'native-watchdog'] },
    ripgrep: 'lib/vscode/node_modules/@vscode/ripgrep/bin/rg',
  },
  newest: {
    version: '4.139.1',
    node: '24.21.0',
    native: { 'lib/vscode': ['@vscode/spdlog', '@vscode/native-watchdog'] },
  },
} satisfies Record<string, Release>;

export interface InstalledServer {
  readonly node: string;
  readonly entry: string;
}

const major = (version: string): number => parseInt(version);

function chooseRelease(): Release {
  const asked = process.env.OSCILLA_VSCODE;
  if (asked === 'oldest' || asked === 'newest') return RELEASES[asked];
  if (asked) throw new Error('OSCILLA_VSCODE must be "oldest" or "newest".');
  return major(process.versions.node) === major(RELEASES.oldest.node) ? RELEASES.oldest : RELEASES.newest;
}

function unpack(specifier: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const archive = execute('npm', ['pack', '--loglevel=error', specifier], { cwd: folder }).trim();
  execute('tar', ['-xzf', archive, '--strip-components=1'], { cwd: folder });
  rmSync(path.join(folder, archive));
}

/** Installs the VS Code server that fits this Node, once. If none fits, a Node that does comes with it. */
export function installServer(): InstalledServer {
  if (process.platform === 'win32') {
    throw new Error('The VS Code server does not run on Windows. Use WSL, or put desktop VS Code on PATH as `code`.');
  }
  const release = chooseRelease();
  const home = path.resolve('.vscode-test', `server-${release.version}`);
  const server = path.join(home, 'server');
  const nodeHome = major(process.versions.node) === major(release.node) ? undefined : path.join(home, 'node');
  const installed = {
    node: nodeHome ? path.join(nodeHome, 'bin/node') : process.execPath,
    entry: path.join(server, 'out/node/entry.js'),
  };
  const stamp = path.join(home, 'installed');
  if (existsSync(stamp) && existsSync(installed.node)) return installed;

  const missing = ['python3', 'make', 'g++'].filter((tool) => !findOnPath(tool));
  installSystemPackages(missing, 'Building the VS Code server');
  console.log(`Installing the VS Code server ${release.version} into .vscode-test (once, a minute or two)...`);
  rmSync(home, { recursive: true, force: true });
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    JOBS: String(availableParallelism()),
    npm_config_build_from_source: 'true',
  };
  if (nodeHome) {
    const system = process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-darwin' : process.platform;
    unpack(`node-${system}-${process.arch}@${release.node}`, nodeHome);
    env.PATH = path.dirname(installed.node) + path.delimiter + env.PATH;
    env.npm_config_nodedir = nodeHome;
  }
  const npm = (folder: string, ...args: string[]): string =>
    execute('npm', args, { cwd: path.join(server, folder), env });

  unpack(`code-server@${release.version}`, server);
  // `npm ci` would fail on an incomplete shrinkwrap, and the install scripts download binaries.
  for (const folder of ['.', 'lib/vscode', 'lib/vscode/extensions']) {
    npm(folder, 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund');
  }
  for (const [folder, modules] of Object.entries(release.native)) npm(folder, 'rebuild', ...modules);
  if (release.ripgrep) {
    const binaries = path.join(home, 'ripgrep');
    unpack('@vscode/ripgrep-universal@1.18.0', binaries);
    cpSync(path.join(binaries, `bin/${process.platform}-${process.arch}/rg`), path.join(server, release.ripgrep));
    execute('chmod', ['+x', path.join(server, release.ripgrep)]);
    rmSync(binaries, { recursive: true });
  }
  writeFileSync(stamp, '');
  return installed;
}
