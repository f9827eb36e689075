import type { System } from '../compile/system';
import type { Range } from '../language/diagnostic';
import type { Scheme, Traits } from './method';

/** Why a method cannot solve a system, and the place in the file that causes it. */
export interface Misfit {
  /** Follows the method's name. */
  readonly reason: string;
  readonly range?: Range;
}

interface Need {
  readonly label: string;
  isOf(scheme: Scheme): boolean;
  unmetBy(system: System): Misfit | undefined;
}

const NEEDS: readonly Need[] = [
  {
    label: 'second-order equations',
    isOf: ({ form }) => form !== 'first-order',
    unmetBy({ unknowns }) {
      const unknown = unknowns.find(({ order }) => order === 1);
      const reason = `needs second-order equations, but that of ${unknown?.name} is of first order`;
      return unknown && { reason, range: unknown.range };
    },
  },
  {
    label: "no q' in f",
    isOf: ({ form, allowsVelocity }) => form !== 'first-order' && !allowsVelocity,
    unmetBy: (system) =>
      traitsOf(system).usesVelocity
        ? { reason: 'needs a force that does not depend on the velocity', range: system.places.velocity }
        : undefined,
  },
  {
    label: 'a potential',
    isOf: ({ force }) => force === 'gradient',
    unmetBy: ({ secondOrder, unknowns }) =>
      secondOrder?.potential
        ? undefined
        : { reason: 'needs a potential: f = -grad U(q), free of t, with a symmetric M', range: unknowns[0].range },
  },
  {
    label: 'no when: or dirac',
    isOf: ({ procedure }) => procedure?.kind === 'two-step',
    unmetBy: ({ jumps }) =>
      jumps ? { reason: 'takes two steps at a time, and cannot begin again after a jump' } : undefined,
  },
  {
    label: 'no exponent:',
    isOf: ({ onlyFrequency = false }) => onlyFrequency,
    unmetBy({ settings, fitting }) {
      const given = fitting?.isExponent ? fitting : settings.exponent;
      return given && { reason: 'is adapted to a frequency, and has no form for a real exponent', range: given.range };
    },
  },
  {
    label: "no q' in frequency:",
    isOf: ({ fitted = false, procedure }) => fitted && procedure?.kind === 'two-step',
    unmetBy: ({ fitting }) =>
      fitting?.value.usesVelocity ? { reason: 'has no velocity to be fitted by', range: fitting.range } : undefined,
  },
  {
    label: 'f of t alone',
    isOf: ({ force }) => force === 'time-only',
    unmetBy: ({ places }) =>
      places.state && { reason: 'needs a force that depends on the time alone', range: places.state },
  },
];

export function traitsOf({ secondOrder }: System): Traits {
  return { secondOrder: secondOrder !== undefined, usesVelocity: secondOrder?.perturbation.usesVelocity ?? false };
}

export function needsOf(scheme: Scheme): string[] {
  return NEEDS.filter((need) => need.isOf(scheme)).map(({ label }) => label);
}

export function misfit(scheme: Scheme, system: System): Misfit | undefined {
  for (const need of NEEDS) {
    const unmet = need.isOf(scheme) && need.unmetBy(system);
    if (unmet) return unmet;
  }
  return undefined;
}
