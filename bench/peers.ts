import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Best, type Entrant, type Lap, STEP_COUNTS, tolerances } from './contest';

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

/** Builds a peer of bench/peers, unless that is done. Nothing if a compiler or a library is missing. */
function built(name: string, libraries: readonly string[] = []): string | undefined {
  const [program, source] = [join('out', name), join('bench', 'peers', `${name}.cpp`)];
  mkdirSync('out', { recursive: true });
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return program;
  const flags = ['-O3', '-march=native', '-std=c++17', '-DNDEBUG', '-o', program];
  return spawnSync('g++', [...flags, source, ...libraries]).status === 0 ? program : undefined;
}

export function widePeer(): ((problem: string) => Best) | undefined {
  const program = built('wide', ['-lfftw3', '-lsundials_cvode', '-lsundials_nvecserial']);
  if (!program) return undefined;
  return (problem) => {
    const printed = execFileSync(program, [problem], { encoding: 'utf8' });
    const { method, setting, seconds } = JSON.parse(printed) as Best & { method: string };
    return { name: method, setting, seconds };
  };
}

/** It searches for its best tolerance itself, and has only the small problems. */
export function heyoka(): ((problem: string, folder: string, error: number) => Best | undefined) | undefined {
  const python = process.env.HEYOKA_PYTHON ?? 'python3';
  if (spawnSync(python, ['-c', 'import heyoka']).status !== 0) return undefined;
  return (problem, folder, error) => {
    const script = [join('bench', 'peers', 'taylor.py'), join(folder, 'ends.json'), String(error), problem];
    const { stdout, status } = spawnSync(python, script, { encoding: 'utf8' });
    const { seconds, tolerance } = JSON.parse(status === 0 ? stdout : '{}') as { seconds?: number; tolerance: number };
    return seconds === undefined ? undefined : { name: 'Taylor', setting: Number(tolerance.toPrecision(1)), seconds };
  };
}

export function odeint(): Peer | undefined {
  const program = built('odeint');
  if (!program) return undefined;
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
