import { inverse, Matrix } from 'ml-matrix';
import { BandedLU } from './banded-lu';
import { type Complex, multiply, polar } from './complex';
import { gaussRule, legendreValues, restriction } from './legendre';
import { type Moments, scalarMoments } from './moments';
import { phi } from './phi';
import { dotProduct, tabulate } from './vector';

// Modulated waves on [0, 1]: P_j(z), P_j(z) cos(l v z) and P_j(z) sin(l v z), for a large angle v and l = 1, 2, ...

/** For each of some waves: q and q' at z = c, where q'' + V q is that wave and q starts from rest at 0. */
export type Responses = (c: number) => Moments<number>;
/** The same, given the Legendre moments over [0, c] for any V. */
type PartialResponses = (c: number, momentsFor: (V: number) => Moments<number>) => Moments<number>;

/** Interpolation by modulated waves. Round each Gauss node, a cluster of nodes covers one period evenly. */
export class ModulatedWaves {
  readonly nodes: readonly number[];
  private readonly interpolation: BandedLU;
  private readonly weights: Float64Array;

  constructor(
    private readonly terms: number,
    private readonly harmonics: number,
    readonly angle: number,
  ) {
    const phases = 2 * harmonics + 1;
    this.nodes = gaussRule(terms).nodes.flatMap((centre) =>
      tabulate(phases, (phase) => centre + (2 * Math.PI * (phase - harmonics)) / (phases * angle)),
    );
    const lu = (this.interpolation = new BandedLU(this.nodes.length, this.nodes.length));
    this.nodes.forEach((z, row) =>
      this.waves(legendreValues(terms, z), angle * z).forEach((value, column) => lu.add(row, column, value)),
    );
    lu.factor();
    this.weights = new Float64Array(this.nodes.length);
  }

  /** The weights of the nodes in the highest Legendre term of the interpolant, with all harmonics at one phase. */
  tailAt(phase: number): number[] {
    const highest = tabulate(this.terms, (j) => Number(j === this.terms - 1));
    return this.onNodes(this.waves(highest, phase));
  }

  responses(V: number): Responses {
    const harmonics = tabulate(this.harmonics, (l) => {
      const rate = (l + 1) * this.angle;
      return V > (rate / 2) ** 2 ? ofFastMode(Math.sqrt(V), rate) : ofSlowMode(this.terms, V, rate);
    });
    return (c) => {
      const momentsFor = momentsUpTo(this.terms, c);
      const parts = [momentsFor(V), ...harmonics.map((responses) => responses(c, momentsFor))];
      return {
        position: joined(parts.map(({ position }) => position)),
        velocity: joined(parts.map(({ velocity }) => velocity)),
      };
    };
  }

  /** From what something linear makes of each wave, the weights of the nodes in what it makes of the interpolant. */
  onNodes(ofWaves: readonly number[]): number[] {
    const { weights } = this;
    weights.set(ofWaves);
    this.interpolation.solveTransposed(weights);
    return ofWaves.map((_, node) => weights[node]);
  }

  /** The amplitudes alone, and then times the cosine and the sine of each harmonic. */
  private waves(amplitudes: readonly number[], phase: number): number[] {
    return joined([amplitudes, ...tabulate(this.harmonics, (l) => modulating(amplitudes, (l + 1) * phase))]);
  }
}

function momentsUpTo(terms: number, c: number): (V: number) => Moments<number> {
  const T = restriction(terms, c);
  return (V) => {
    const { position, velocity } = scalarMoments(terms, c * c * V);
    return {
      position: T.map((row) => c * c * dotProduct(row, position)),
      velocity: T.map((row) => c * dotProduct(row, velocity)),
    };
  };
}

/** Wave times mode is two waves, of the difference and the sum of their rates. This holds at a resonance too. */
function ofFastMode(x: number, rate: number): PartialResponses {
  return (c, momentsFor) => {
    const [difference, sum] = [x - rate, -x - rate].map((beat) => {
      const { position, velocity } = momentsFor(beat * beat);
      return velocity.map((cosine, j): Complex => [cosine, beat * position[j]]);
    });
    const combined = (sign: number, factor: Complex): number[] => {
      const values = difference.map(([re, im], j) => multiply(factor, [re + sign * sum[j][0], im + sign * sum[j][1]]));
      return joined([values.map((value) => value[0]), values.map((value) => value[1])]);
    };
    const [cosine, sine] = polar(1 / 2, rate * c);
    return { position: combined(-1, [sine / x, -cosine / x]), velocity: combined(1, [cosine, sine]) };
  };
}

/** The waves w obey w' = G w, so (G^2 + V)^-1 w is a solution, from which its free motion is taken off. */
function ofSlowMode(terms: number, V: number, rate: number): PartialResponses {
  const G = new Matrix(2 * terms, 2 * terms);
  for (let j = 0; j < terms; j++) {
    G.set(j, terms + j, -rate).set(terms + j, j, rate);
    for (let m = j - 1; m >= 0; m -= 2) {
      const slope = 2 * Math.sqrt((2 * j + 1) * (2 * m + 1));
      G.set(j, m, slope).set(terms + j, terms + m, slope);
    }
  }
  const solution = inverse(G.mmul(G).add(Matrix.eye(2 * terms, 2 * terms, V)));
  const rows = [solution, solution.mmul(G)].map((matrix) => matrix.to2DArray());
  const forcedAt = (z: number): number[][] => {
    const waves = modulating(legendreValues(terms, z), rate * z);
    return rows.map((matrix) => matrix.map((row) => dotProduct(row, waves)));
  };
  const [q0, p0] = forcedAt(0);
  return (c) => {
    const [q, p] = forcedAt(c);
    const [cosine, sine] = [phi(0, c * c * V), c * phi(1, c * c * V)];
    return {
      position: q.map((value, n) => value - cosine * q0[n] - sine * p0[n]),
      velocity: p.map((value, n) => value + V * sine * q0[n] - cosine * p0[n]),
    };
  };
}

function modulating(amplitudes: readonly number[], phase: number): number[] {
  return joined(polar(1, phase).map((wave) => amplitudes.map((amplitude) => wave * amplitude)));
}

/** Many times faster than `flat`. */
function joined(lists: readonly (readonly number[])[]): number[] {
  return ([] as number[]).concat(...lists);
}
