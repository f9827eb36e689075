import { type Coefficient, over, plus, times } from '../../numerics/coefficient';
import type { FunctionsOfV } from '../../numerics/functions-of-v';
import { family, type Hazard, MULTIPLES_OF_PI, type Scheme } from '../method';
import { wuLiuShi } from '../sources';
import { combineRows, flowChange, flowPosition, flowVelocity } from '../tableau';

interface Filters {
  /** Of the force. */
  readonly psi1: Coefficient;
  /** Of its argument. */
  readonly phi: Coefficient;
}

/** Half a kick, the free flow, and half a kick, each kick being psi1 f(phi q). */
function filtered(filters: (of: FunctionsOfV) => Filters, more: Partial<Scheme> = {}): Scheme {
  return {
    form: 'adapted',
    order: 2,
    ...more,
    properties: [...(more.properties ?? []), 'symmetric', 'exact-linear'],
    tableau({ of }) {
      const { psi1, phi } = filters(of);
      const kick = times(1 / 2, psi1);
      const [bbar, b] = [[times(of.phi(1), kick)], [times(of.phi(0), kick), kick]];
      const end = combineRows([phi], [{ state: flowPosition(of, 1), force: bbar }]);
      return {
        stages: [
          { c: 0, position: { state: [phi], force: [] }, velocity: { state: [0, 1], force: [] } },
          { c: 1, position: end, velocity: { state: flowVelocity(of, 1), force: b } },
        ],
        change: flowChange(of, bbar, b),
      };
    },
  };
}

/** tan(x/2) / (x/2), for x^2 = V. */
function tangent(of: FunctionsOfV): Coefficient {
  return over(of.phi(1, 1 / 2), of.phi(0, 1 / 2));
}

const ODD_POLES: Hazard = { kind: 'pole', at: Math.PI, every: 2 * Math.PI };
const EVEN_RESONANCES: Hazard = { kind: 'resonance', at: 2 * Math.PI, every: 2 * Math.PI };

const filterOf = (letter: string): string => `Hairer, Lubich and Wanner 2006, chapter XIII, method ${letter}`;

export const filteredMethods = family('Filtered trigonometric', [
  {
    id: 'gautschi',
    use: 'The oldest trigonometric integrator, exact for a constant force.',
    source: filterOf('A'),
    build: () => filtered((of) => ({ psi1: tangent(of), phi: 1 }), { hazards: [ODD_POLES, EVEN_RESONANCES] }),
  },
  {
    id: 'deuflhard',
    use: "The impulse method, without filters; f may depend on q', which makes its last kick implicit.",
    source: `${filterOf('B')}; ${wuLiuShi('equations (1.14) and (1.15)')}`,
    build: () =>
      filtered(() => ({ psi1: 1, phi: 1 }), {
        properties: ['symplectic'],
        allowsVelocity: true,
        hazards: [{ kind: 'resonance', ...MULTIPLES_OF_PI }],
      }),
  },
  {
    id: 'garcia-archilla',
    use: 'The mollified impulse method: long steps, symplectic, and with fewer resonances than deuflhard.',
    source: filterOf('C'),
    build: () =>
      filtered((of) => ({ psi1: of.phi(1), phi: of.phi(1) }), {
        properties: ['symplectic'],
        hazards: [EVEN_RESONANCES],
      }),
  },
  {
    id: 'hochbruck-lubich',
    use: 'Long steps with accurate positions, whatever the frequencies of M.',
    source: filterOf('D'),
    build: () =>
      filtered((of) => ({ psi1: tangent(of), phi: times(of.phi(1), plus(1, times(1 / 6, of.V, of.phi(2)))) }), {
        hazards: [ODD_POLES],
      }),
  },
  {
    id: 'hairer-lubich',
    use: 'Long steps that keep the energy well at every step length, resonant ones included.',
    source: filterOf('E'),
    build: () => filtered((of) => ({ psi1: of.phi(1), phi: 1 })),
  },
  {
    id: 'grimm-hochbruck',
    use: 'Long steps with an error bound that is free of the frequencies of M.',
    source: 'Grimm and Hochbruck 2006',
    build: () => filtered((of) => ({ psi1: times(of.phi(1), of.phi(1)), phi: of.phi(1) })),
  },
]);
