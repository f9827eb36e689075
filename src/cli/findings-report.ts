import type { Solution } from '../analysis/findings';
import { firstOf, rounded, size } from './figures';

/** The fields that a search adds to `run --json`. One that failed has found no value and no objective. */
export function findingsAsJson({ run, findings: { shot, orbit, policy } }: Solution): object {
  if (shot && run.finished) {
    return { found: Object.fromEntries([[shot.name, shot.value]]), foundError: shot.error };
  }
  if (orbit) {
    return {
      ...orbit,
      harmonics: Object.fromEntries(orbit.harmonics.map(({ name, amplitudes }) => [name, amplitudes])),
    };
  }
  if (!policy) return {};
  const { objective, checkedObjective, switches } = policy;
  const controls = Object.fromEntries(policy.controls.map(({ name, times, levels }) => [name, { times, levels }]));
  return { ...(run.finished && { objective, checkedObjective }), switches, controls };
}

/** The same as rows of the summary. */
export function findingsAsRows({ run, findings: { shot, orbit, policy } }: Solution): string[][] {
  if (shot && run.finished) {
    return [
      ['found', `${shot.name} = ${rounded(shot.value, 13)}, with an estimated error of ${size(shot.error ?? NaN)}`],
    ];
  }
  if (orbit) {
    const { stability, amplitude, nodes, gap, multipliers, harmonics } = orbit;
    const complex = ([real, imaginary]: readonly number[]): string =>
      rounded(real, 8) + (imaginary ? ` ${imaginary < 0 ? '-' : '+'} ${rounded(Math.abs(imaginary), 8)}i` : '');
    const spectra = harmonics.map(({ name, amplitudes }, at) => {
      const floor = 1e-12 * Math.max(...amplitudes);
      const terms = amplitudes.flatMap((value, k) => (value > floor ? `${k}: ${value.toExponential(3)}` : []));
      return [at > 0 ? '' : 'harmonics', `${name}  ${firstOf(terms)}`];
    });
    return [
      ['orbit', `${stability}, of amplitude ${rounded(amplitude, 10)}`],
      ['', `found ${nodes ? `on ${nodes} Fourier nodes` : 'by shooting'}; the run below closes it to ${size(gap)}`],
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
