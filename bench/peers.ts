import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Entrant, type Lap, STEP_COUNTS, tolerances } from './contest';

/** A peer gives its entrants for a problem. It is absent if it is not installed. */
export type Peer = (problem: string) => Entrant[];

function lapOf(command: string, ...commandArguments: (string | number)[]): Lap {
  const printed = execFileSync(command, commandArguments.map(String), {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [seconds, ...positions] = printed.trim().split(' ').map(Number);
  return { seconds, positions };
}

export function odeint(): Peer | undefined {
  const program = join('out', 'odeint');
  mkdirSync('out', { recursive: true });
  const flags = ['-O3', '-march=native', '-std=c++17', '-DNDEBUG', '-o', program];
  if (spawnSync('g++', [...flags, join('bench', 'peers', 'odeint.cpp')]).status !== 0) return undefined;
  const steppers = {
    runge_kutta_fehlberg78: tolerances(6, 16, 4),
    'runge_kutta_fehlberg78, equal steps': STEP_COUNTS,
    bulirsch_stoer: tolerances(6, 15, 4),
    symplectic_rkn_sb3a_mclachlan: STEP_COUNTS,
  };
  return (problem) =>
    Object.entries(steppers).map(([name, settings]) => ({
      name,
      settings,
      timed: { settings: 3, repeats: 15 },
      run: (setting, repeats) => lapOf(program, problem, name, setting, repeats),
    }));
}

export function scipy(): Peer | undefined {
  // A Python that comes first on PATH may not see the system's packages.
  const python = ['python3', '/usr/bin/python3', 'python'].find(
    (name) => spawnSync(name, ['-c', 'import scipy']).status === 0,
  );
  if (!python) return undefined;
  return (problem) => [
    {
      name: 'DOP853',
      settings: tolerances(6, 14, 1),
      timed: { settings: 1, repeats: 1 },
      run: (tolerance) => lapOf(python, join('bench', 'peers', 'dop853.py'), problem, tolerance),
    },
  ];
}
