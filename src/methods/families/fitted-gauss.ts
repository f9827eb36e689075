import { rk, type RkCoefficients } from '../builders';
import { type Fit, fittedRk, SYMMETRIC_AND_SYMPLECTIC as properties, UNFITTED } from '../fitting';
import { family } from '../method';

const { sqrt } = Math;

function twoStages({ cos, sinc }: Fit): RkCoefficients {
  const theta = sqrt(3) / 6;
  const b = sinc(1 / 2) / (2 * cos(theta));
  const gamma = cos(2 * theta) / (cos(1 / 2) * cos(theta));
  const [diagonal, skew] = [(gamma * b) / 2, (theta * sinc(theta)) / cos(theta)];
  const a = [
    [diagonal, diagonal - skew],
    [diagonal + skew, diagonal],
  ];
  return { c: [1 / 2 - theta, 1 / 2 + theta], a, b: [b, b], gamma: [gamma, gamma] };
}

const GAUSS_THETA = sqrt(15) / 10;

/** The nodes at which every gamma is 1. */
function variableTheta({ V, S }: Fit): number {
  const u = sqrt((S(5) - S(5, 1 / 2) / 4) / S(3, 1 / 2));
  const v = sqrt(Math.abs(V));
  return v === 0 ? 2 * u : (2 * (V > 0 ? Math.asin : Math.asinh)(u * v)) / v;
}

function threeStages(fit: Fit, nodes: 'fixed' | 'variable'): RkCoefficients {
  const { S, cos, sinc, vSin } = fit;
  const theta = nodes === 'fixed' ? GAUSS_THETA : variableTheta(fit);
  const b1 = S(3, 1 / 2) / (4 * theta ** 2 * sinc(theta / 2) ** 2);
  const b = [b1, 1 - 2 * b1, b1];
  const alpha4 = -(sinc(1 / 4) ** 2) / (16 * theta * sinc(theta));
  const k = (-b[1] * alpha4) / b1;
  const g = nodes === 'fixed' ? cos(2 * theta) / (cos(1 / 2) * cos(theta) - k * vSin(theta)) : 1;
  const alpha2 = g * k;
  const alpha3 = 2 * theta * sinc(2 * theta) - alpha2 * cos(theta) - g * theta * cos(1 / 2) * sinc(theta);
  const gamma = [g, 1, g];
  const a = [
    [0, -alpha2, -alpha3],
    [-alpha4, 0, alpha4],
    [alpha3, alpha2, 0],
  ].map((row, i) => row.map((entry, j) => entry + (gamma[i] * b[j]) / 2));
  return { c: [1 / 2 - theta, 1 / 2, 1 / 2 + theta], a, b, gamma };
}

const calvo = (section: string): string => `Calvo, Franco, Montijano and Randez 2008, section ${section}`;

export const fittedGauss = family('Fitted Gauss', [
  {
    id: 'ef-gauss4',
    aliases: ['efvyver'],
    use: 'The two-stage Gauss method, fitted to one frequency.',
    source: `Van de Vyver 2006, in ${calvo('2')}`,
    build: () => fittedRk({ order: 4, properties, pole: Math.PI }, twoStages),
  },
  {
    id: 'mefgauss3f',
    use: 'Orbits and rigid bodies near one frequency, with the step times that frequency below 1.8.',
    source: calvo('3.1'),
    build: () => fittedRk({ order: 6, properties, pole: 2.023685 }, (fit) => threeStages(fit, 'fixed')),
  },
  {
    id: 'mefgauss3v',
    use: 'Any Hamiltonian system that oscillates near one frequency, about any centre; it has no poles.',
    source: calvo('3.2'),
    recommended: true,
    build: () => fittedRk({ order: 6, properties }, (fit) => threeStages(fit, 'variable')),
  },
  {
    id: 'gauss3',
    use: 'gauss(s=3), under the name it has as the classical rival of these methods.',
    source: calvo('5'),
    build: () => ({ order: 6, properties: [...properties, 'A-stable'], ...rk(threeStages(UNFITTED, 'fixed')) }),
  },
]);
