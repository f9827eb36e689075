// What other programs and people rely on. surface.json holds what this gives for commit 6de1df5.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const spring = "w = 2\nq'' + w^2 q = 0\nq(0) = 1\nq'(0) = 0\n";
const driven = "q'' + 0.5 q' + q = cos(t)\nq(0) = 0\nq'(0) = 0\n";

/** A command with its flags, and the text of its file. */
const USES = [
  ['run', `title: A\n${spring}time: 9\nsection: q = 0 rising`],
  ['run', `${spring}time: 9\nstop: q = 0`],
  ['run --method verlet --step 0.1 --set w=3 --time 0..2', `${spring}time: 9\nexact: q = cos(w t)`],
  ['run --method gauss(s=2) --steps 20 --iteration newton --end-only', `${spring}time: 9`],
  ['run --method ef43-5s --tolerance 1e-5 --frequency 2', `${spring}time: 9`],
  ['run', "x'' + x + 2 x y = 0\ny'' + y + x^2 - y^2 = 0\nx(0) = 0\ny(0) = -0.2\nx'(0) = 0.52\ny'(0) = 0\ntime: 600"],
  ['run', "y' = y^2\ny(0) = 1\ntime: 2"],
  ['run', `${spring}time: 1\nshoot: w in 1 .. 2 until q = 0`],
  ['run', `${driven}period: 2 pi`],
  ['run', "x' = u - x\nx(0) = 0\nperiod: 2\ncontrol: u in 0 .. 1\nconstraint: mean(u) = 0.5\nminimize: mean(-x^2)"],
  ['run', "u' = -u\nu(0) = 1\ntime: 1\nmethod: gauss(s=1)\nsteps: 5\nlaw: ddt(u) + u = 0"],
  ['run', `${spring}time: 2\nsweep: w in 1 .. 2 by 1\nplot: max(q')`],
  ['run', "q'' = ("],
  ['check', `title: A\n${spring}time: 1`],
  ['check', `${driven}time: 1`],
  ['compare --method verlet --method rk4', `title: A\n${spring}time: 2`],
  ['methods'],
  ['analyze verlet'],
  ['analyze rk4'],
  ['analyze isv2'],
  ['analyze etshm6'],
];

/** Each path to a value, with its type. All elements of a list share one. */
function fieldsOf(value, at = '') {
  if (value === null) return [];
  if (typeof value !== 'object') return [`${at}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, part]) =>
    fieldsOf(part, Array.isArray(value) ? `${at}[]` : `${at}.${key}`),
  );
}

/** `built` holds cli.js, library.js and library.d.ts. */
export function surfaceOf(manifest, built, scratch) {
  const oscilla = (...args) => spawnSync(process.execPath, [path.join(built, 'cli.js'), ...args], { encoding: 'utf8' });
  const { contributes, activationEvents, bin, exports } = JSON.parse(readFileSync(manifest, 'utf8'));
  const library = createRequire(manifest)(path.join(built, 'library.js'));
  const types = readFileSync(path.join(built, 'library.d.ts'), 'utf8');
  const outputs = USES.map(([command, text], index) => {
    const file = path.join(scratch, `${index}.osc`);
    writeFileSync(file, text ?? '');
    const { status, stdout } = oscilla(...command.split(' '), ...(text ? [file] : []), '--json');
    return [`${index}: ${command}`, [`status ${status}`, ...new Set(fieldsOf(JSON.parse(stdout)))]];
  });
  return {
    commands: contributes.commands.map(({ command }) => command),
    keys: contributes.keybindings.map(({ command, key }) => `${key} ${command}`),
    settings: Object.entries(contributes.configuration.properties).flatMap(([name, setting]) => [
      `${name}: ${setting.type}, by default ${setting.default}`,
      ...(setting.enum ?? []).map((value) => `${name} = ${value}`),
    ]),
    panels: activationEvents.filter((event) => event.startsWith('onWebviewPanel')),
    entries: [...Object.keys(bin), ...Object.keys(exports)],
    flags: ['run', 'check', 'compare', 'methods', 'analyze'].flatMap((command) =>
      oscilla(command, '--help')
        .stdout.match(/^ {2}--\S+/gm)
        .map((flag) => `${command} ${flag.trim()}`),
    ),
    methods: library
      .methods()
      .flatMap(({ id, aliases, parameters }) => [
        id,
        ...aliases,
        ...parameters.map(({ name, default: value }) => `${id}(${name}=${value})`),
      ]),
    exports: [...Object.keys(library), ...types.match(/(?<=^export \w+ )\w+/gm)],
    typedFields: [...new Set(types.match(/(?<=readonly )\w+(?=\??:)/g))],
    ...Object.fromEntries(outputs),
  };
}
