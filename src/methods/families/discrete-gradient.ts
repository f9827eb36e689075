import { gaussRule } from '../../numerics/legendre';
import { family, type Scheme } from '../method';
import { wuLiuShi } from '../sources';
import { aavf, meanForce } from './average-field';

const MEAN_VALUE_CAVEAT = 'The book leaves the integral open; it is taken with 8 Gauss points.';
const FIRST_ORDER_CAVEAT = 'Of order 1 and not symmetric, against the book, unless U is a sum of one-variable terms.';

function meanValue(): Scheme {
  return { ...aavf(gaussRule(8)), force: 'gradient' };
}

function discrete(gradient: 'midpoint' | 'coordinate-increment'): Scheme {
  const isSymmetric = gradient === 'midpoint';
  return {
    order: isSymmetric ? 2 : 1,
    properties: [...(isSymmetric ? ['symmetric' as const] : []), 'exact-linear', 'energy-preserving'],
    force: 'gradient',
    procedure: { kind: 'discrete-gradient', gradient },
    ...meanForce(gaussRule(1)),
  };
}

function classical(scheme: Scheme): Scheme {
  return { ...scheme, form: 'classical', properties: scheme.properties.filter((name) => name !== 'exact-linear') };
}

export const discreteGradient = family('Discrete gradient', [
  {
    id: 'mvds',
    use: 'Keeps the energy with the mean of the gradient over the step.',
    source: wuLiuShi('equation (5.33)'),
    caveat: MEAN_VALUE_CAVEAT,
    build: meanValue,
  },
  {
    id: 'mds',
    use: 'Keeps the energy of any potential to rounding, with the midpoint discrete gradient.',
    source: wuLiuShi('equation (5.34)'),
    build: () => discrete('midpoint'),
  },
  {
    id: 'cids',
    use: 'Keeps the energy of any potential from its values, one coordinate at a time.',
    source: wuLiuShi('equation (5.35)'),
    caveat: FIRST_ORDER_CAVEAT,
    build: () => discrete('coordinate-increment'),
  },
  {
    id: 'mvds0',
    use: 'The classical rival of mvds.',
    source: wuLiuShi('equation (5.40)'),
    caveat: MEAN_VALUE_CAVEAT,
    build: () => classical(meanValue()),
  },
  {
    id: 'mds0',
    use: 'The classical rival of mds.',
    source: wuLiuShi('equation (5.41)'),
    build: () => classical(discrete('midpoint')),
  },
  {
    id: 'cids0',
    use: 'The classical rival of cids.',
    source: wuLiuShi('equation (5.42)'),
    caveat: FIRST_ORDER_CAVEAT,
    build: () => classical(discrete('coordinate-increment')),
  },
]);
