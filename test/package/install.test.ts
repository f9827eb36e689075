import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { execute } from '../../scripts/system';
import { scratchFolder } from '../scratch';

const PROBLEM = "q'' + q = 0\nq(0) = 1\nq'(0) = 0\ntime: 2\n";
const INSTALL_TIMEOUT = 400_000;
const [fromTarball, fromGit] = [scratchFolder(), scratchFolder()];

function install(source, cwd) {
  writeFileSync(path.join(cwd, 'package.json'), '{ "private": true }');
  writeFileSync(path.join(cwd, 'cosine.osc'), PROBLEM);
  execute('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source], { cwd });
  const printed = execute(path.join(cwd, 'node_modules', '.bin', 'oscilla'), ['run', 'cosine.osc', '--json'], { cwd });
  expect(JSON.parse(printed).end.q).toBeCloseTo(Math.cos(2), 12);
}

it('the tarball gives a command and a typed library, and nothing else to install', { timeout: INSTALL_TIMEOUT }, () => {
  const cwd = fromTarball;
  execute('npm', ['pack', '--pack-destination', cwd]);
  install(`./${readdirSync(cwd)[0]}`, cwd);
  expect(readdirSync(path.join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['oscilla']);

  writeFileSync(
    path.join(cwd, 'use.mts'),
    `import { check, compare, methods, solve } from 'oscilla';
    const text = ${JSON.stringify(PROBLEM)};
    const { methods: [verlet] = [] } = await compare(text, { methods: ['verlet'] });
    const numbers: (number | undefined)[] = [solve(text).end?.t, check(text).size, verlet.order, methods()[0].order];
    console.log(JSON.stringify(numbers));`,
  );
  const tsc = path.resolve('node_modules', 'typescript', 'bin', 'tsc');
  execute(process.execPath, [tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.mts'], { cwd });
  expect(JSON.parse(execute(process.execPath, ['use.mjs'], { cwd }))).toEqual([2, 1, 2, 6]);
});

it('a git address gives a command', { timeout: INSTALL_TIMEOUT }, () => {
  install(`git+${pathToFileURL(process.cwd())}`, fromGit);
});
