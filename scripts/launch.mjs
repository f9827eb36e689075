// Runs a TypeScript entry point on a fresh clone: node scripts/launch.mjs ENTRY.ts [ARGUMENT...]
// It is plain JavaScript because it is what installs the compiler.
import { execSync, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const readJson = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {});
const { packages } = readJson('package-lock.json');
const isInstalled = (name) =>
  readJson(`node_modules/${name}/package.json`).version === packages[`node_modules/${name}`]?.version;

if (!Object.keys(readJson('package.json').devDependencies).every(isInstalled)) {
  console.error('Installing the dependencies...');
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: ['ignore', 2, 2] });
}

const [entry, ...rest] = process.argv.slice(2);
const outfile = path.join('out', entry.replace(/\.ts$/, '.cjs'));
const { build } = await import('esbuild');
await build({ entryPoints: [entry], outfile, bundle: true, platform: 'node', packages: 'external', sourcemap: true });

const child = spawn(process.execPath, ['--enable-source-maps', outfile, ...rest], { stdio: 'inherit' });
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
child.on('exit', (code) => process.exit(code ?? 1));
