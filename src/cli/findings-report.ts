import type { Orbit, Policy, Solution } from '../analysis/findings';
import { type NamedState, stateAsJson } from '../compile/state';
import { diagramAsJson, type DiagramJson } from './diagram-report';
import { firstOf, rounded, size } from './figures';
import { stateAsRows } from './state';

export interface FindingsJson
  extends Partial<DiagramJson>, Partial<Omit<Orbit, 'harmonics'>>, Partial<Omit<Policy, 'name' | 'controls'>> {
  /** Of a periodic solution or a two-point problem. */
  readonly start?: NamedState;
  /** With `shoot:`. */
  readonly found?: Readonly<Record<string, number>>;
  readonly foundError?: number;
  readonly otherRoots?: readonly number[];
  readonly harmonics?: Readonly<Record<string, readonly number[]>>;
  readonly controls?: Readonly<Record<string, Pick<Policy['controls'][number], 'times' | 'levels'>>>;
  /** With `lyapunov:`, the largest first. */
  readonly lyapunov?: readonly number[];
  readonly lyapunovError?: readonly number[];
  readonly divergence?: number;
}

/** The fields that a search adds to `run --json`. One that failed has found no value and no objective. */
export function findingsAsJson({ plan: { system }, run, findings }: Solution, withOrbits = false): FindingsJson {
  const { shot, orbit, policy, diagram, lyapunov, isTwoPoint } = findings;
  const start = (): NamedState => stateAsJson(system, { t: system.settings.time.value.start, state: system.initial });
  if (diagram) return diagramAsJson(system, diagram, withOrbits);
  if (lyapunov)
    return { lyapunov: lyapunov.exponents, lyapunovError: lyapunov.errors, divergence: lyapunov.divergence };
  if (isTwoPoint) return { start: start() };
  if (shot && run.finished) {
    return { found: Object.fromEntries([[shot.name, shot.value]]), foundError: shot.error, otherRoots: shot.others };
  }
  if (orbit) {
    return {
      ...orbit,
      start: start(),
      harmonics: Object.fromEntries(orbit.harmonics.map(({ name, amplitudes }) => [name, amplitudes])),
    };
  }
  if (!policy) return {};
  const { objective, checkedObjective, switches } = policy;
  const controls = Object.fromEntries(policy.controls.map(({ name, times, levels }) => [name, { times, levels }]));
  return { ...(run.finished && { objective, checkedObjective }), switches, controls };
}

/** The same as rows of the summary. */
export function findingsAsRows({
  plan: { system },
  run,
  findings: { shot, orbit, policy, lyapunov, isTwoPoint },
}: Solution): string[][] {
  if (lyapunov)
    return lyapunov.exponents.map((value, at) => [
      at > 0 ? '' : 'exponents',
      `${rounded(value, 4)} ± ${rounded(lyapunov.errors[at], 1)}`,
    ]);
  if (isTwoPoint) return stateAsRows('start', system, { t: system.settings.time.value.start, state: system.initial });
  if (shot && run.finished) {
    return [
      ['found', `${shot.name} = ${rounded(shot.value, 13)}, with an estimated error of ${size(shot.error ?? NaN)}`],
    ];
  }
  if (orbit) {
    const { period, periodError, intervals, stability, amplitude, nodes, gap, multipliers, harmonics } = orbit;
    const complex = ([real, imaginary]: readonly number[]): string =>
      rounded(real, 8) + (imaginary ? ` ${imaginary < 0 ? '-' : '+'} ${rounded(Math.abs(imaginary), 8)}i` : '');
    const spectra = harmonics.map(({ name, amplitudes }, at) => {
      const floor = 1e-12 * Math.max(...amplitudes);
      const terms = amplitudes.flatMap((value, k) => (value > floor ? `${k}: ${value.toExponential(3)}` : []));
      return [at > 0 ? '' : 'harmonics', `${name}  ${firstOf(terms)}`];
    });
    return [
      ...(system.settings.hasFreePeriod
        ? [['period', rounded(period, 12) + (periodError ? `, with an estimated error of ${size(periodError)}` : '')]]
        : []),
      ['orbit', `${stability}, of amplitude ${rounded(amplitude, 10)}`],
      [
        '',
        `found ${nodes ? `on ${nodes} Fourier nodes` : intervals ? `by collocation on ${intervals} intervals` : 'by shooting'}; the run below closes it to ${size(gap)}`,
      ],
      ['multipliers', firstOf(multipliers.map(complex))],
      ...spectra,
    ];
  }
  if (!policy) return [];
  const { name, objective, checkedObjective, switches, controls } = policy;
  const check = `an independent integration ${checkedObjective === undefined ? 'fails' : `differs by ${size(Math.abs(checkedObjective - objective))}`}`;
  return [
    ...(run.finished ? [['objective', `${name} = ${rounded(objective, 13)}; ${check}`]] : []),
    ['switches', firstOf(switches.map((time) => rounded(time, 10))) || 'none'],
    ...controls.map(({ name, levels }, at) => [
      at > 0 ? '' : 'control',
      `${name} = ${firstOf(levels.map((level) => rounded(level, 6)))}`,
    ]),
  ];
}
