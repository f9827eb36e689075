import {
  type Butterflies,
  type Factors,
  type Folding,
  type Pass,
  rootOfUnity,
  type Scaling,
  spareLength,
} from '../../numerics/fourier-passes';
import { tabulate } from '../../numerics/vector';
import { Arena } from '../arena';
import { type Code, f64x2, i32 } from './binary';
import { type Compiled, FunctionBuilder } from './function';

/** The bytes of a complex number, which is one vector, and of a factor, which is two. */
const NUMBER = 16;
const FACTOR = 32;

const load = (pointer: Code, index = 0): Code => f64x2.load({ pointer, offset: NUMBER * index });
const store = (pointer: Code, index: number, value: Code): Code =>
  f64x2.store({ pointer, offset: NUMBER * index }, value);
const swapped = (held: Code): Code => f64x2.pick(held, held, 1, 0);
const beyond = (pointer: Code, index: number): Code => i32.add(pointer, i32.of(NUMBER * index));

/** The counterpart of `plainPasses`. */
class PassCode {
  constructor(private readonly code: FunctionBuilder) {}

  write(pass: Pass, input: Code, out: Code, factors: Code): void {
    const { code } = this;
    if (pass.kind === 'butterflies') return this.butterflies(pass, input, out, factors);
    if (pass.kind === 'scaling') return this.scaling(pass, input, out, factors);
    if (pass.kind === 'folding') return this.folding(pass, input, out, factors);
    const widens = pass.kind === 'to-complex';
    code.traverse(
      pass.count,
      [
        [input, widens ? 8 : NUMBER],
        [out, widens ? NUMBER : 8],
      ],
      ([pointer, y]) => {
        const real = f64x2.loadBoth({ pointer, offset: 0 });
        if (widens) code.emit(store(y, 0, f64x2.pick(real, f64x2.zero, 0, 2)));
        else code.emit(f64x2.storeFirst({ pointer: y, offset: 0 }, real));
      },
    );
  }

  private times(value: Code, factors: Code, index: number): Code {
    const z = this.code.hold(value);
    return f64x2.add(f64x2.mul(z, load(factors, 2 * index)), f64x2.mul(swapped(z), load(factors, 2 * index + 1)));
  }

  /** A held number times exp(2 pi i k / n). */
  private rotated(z: Code, k: number, n: number): Code {
    const [cos, sin] = rootOfUnity(k, n);
    if (k === 0) return z;
    const turned = f64x2.xor(swapped(z), sin > 0 ? f64x2.constant(-0, 0) : f64x2.constant(0, -0));
    if (cos === 0) return this.code.hold(turned);
    // The other roots that a radix up to 8 needs lie on the diagonals.
    return this.code.hold(
      f64x2.mul(cos > 0 ? f64x2.add(turned, z) : f64x2.sub(turned, z), f64x2.constant(Math.SQRT1_2)),
    );
  }

  /** The transform of 2, 4, 8 or a prime number of held values. */
  private transform(z: readonly Code[], sign: number): Code[] {
    const { code } = this;
    const n = z.length;
    if (n === 1) return [...z];
    if (n % 2 === 0) {
      const [even, odd] = [0, 1].map((parity) =>
        this.transform(
          z.filter((_, j) => j % 2 === parity),
          sign,
        ),
      );
      const turned = odd.map((value, k) => this.rotated(value, sign * k, n));
      return [f64x2.add, f64x2.sub].flatMap((join) => even.map((value, k) => code.hold(join(value, turned[k]))));
    }
    // The terms j and n - j share their cosine and their sine.
    const half = (n - 1) / 2;
    const sums = tabulate(half, (j) => code.hold(f64x2.add(z[j + 1], z[n - 1 - j])));
    const gaps = tabulate(half, (j) => code.hold(swapped(code.hold(f64x2.sub(z[j + 1], z[n - 1 - j])))));
    const results = [code.hold(sums.reduce((a, b) => f64x2.add(a, b), z[0]))];
    for (let k = 1; k <= half; k++) {
      const roots = tabulate(half, (j) => rootOfUnity(sign * (j + 1) * k, n));
      const cosines = roots.map(([cos], j) => f64x2.mul(sums[j], f64x2.constant(cos)));
      const sines = roots.map(([, sin], j) => f64x2.mul(gaps[j], f64x2.constant(-sin, sin)));
      const [even, odd] = [[z[0], ...cosines], sines].map((terms) =>
        code.hold(terms.reduce((a, b) => f64x2.add(a, b))),
      );
      results[k] = f64x2.add(even, odd);
      results[n - k] = f64x2.sub(even, odd);
    }
    return results;
  }

  private butterflies(
    { outer, radix, groups, stride, sign }: Butterflies,
    input: Code,
    out: Code,
    twiddles: Code,
  ): void {
    const { code } = this;
    const line = NUMBER * radix * groups * stride;
    code.traverse(
      outer,
      [
        [input, line],
        [out, line],
      ],
      ([xLine, yLine]) => {
        const pointers = [
          [xLine, NUMBER * stride],
          [yLine, NUMBER * stride * radix],
          [twiddles, FACTOR * (radix - 1)],
        ] as const;
        code.traverse(groups, pointers, ([xGroup, yGroup, twiddle]) => {
          code.traverse(
            stride,
            [
              [xGroup, NUMBER],
              [yGroup, NUMBER],
            ],
            ([x, y]) => {
              const z = tabulate(radix, (j) => code.hold(load(x, j * groups * stride)));
              this.transform(z, sign).forEach((value, k) => {
                code.emit(store(y, k * stride, k > 0 && groups > 1 ? this.times(value, twiddle, k - 1) : value));
              });
            },
          );
        });
      },
    );
  }

  private scaling({ outer, inner, from, to }: Scaling, input: Code, out: Code, factors: Code): void {
    const { code } = this;
    const kept = Math.min(from, to);
    code.traverse(
      outer,
      [
        [input, NUMBER * from * inner],
        [out, NUMBER * to * inner],
      ],
      ([xLine, yLine]) => {
        code.traverse(
          kept,
          [
            [xLine, NUMBER * inner],
            [yLine, NUMBER * inner],
            [factors, FACTOR],
          ],
          ([xRow, yRow, factor]) => {
            code.traverse(
              inner,
              [
                [xRow, NUMBER],
                [yRow, NUMBER],
              ],
              ([x, y]) => {
                code.emit(store(y, 0, this.times(load(x), factor, 0)));
              },
            );
          },
        );
        code.traverse((to - kept) * inner, [[beyond(yLine, kept * inner), NUMBER]], ([y]) =>
          code.emit(store(y, 0, f64x2.zero)),
        );
      },
    );
  }

  private folding({ outer, from, to }: Folding, input: Code, out: Code, factors: Code): void {
    const { code } = this;
    const m = Math.min(from, to);
    code.traverse(
      outer,
      [
        [input, NUMBER * from],
        [out, NUMBER * to],
      ],
      ([xLine, yLine]) => {
        const stretch = (first: number, count: number): void => {
          const pointers = [
            [beyond(yLine, first), NUMBER],
            [beyond(xLine, first % from), NUMBER],
            [beyond(xLine, (m - first) % from), -NUMBER],
            [beyond(factors, 4 * first), 2 * FACTOR],
          ] as const;
          code.traverse(count, pointers, ([y, x, mirror, factor]) => {
            code.emit(store(y, 0, f64x2.add(this.times(load(x), factor, 0), this.times(load(mirror), factor, 1))));
          });
        };
        stretch(0, 1);
        stretch(1, m - 1);
        stretch(m, to - m);
      },
    );
  }
}

/** The twiddles and the spare arrays of a function live as long as it does. */
const arenas = new WeakMap<Compiled, Arena>();

function factorsIn(pass: Pass): Factors | undefined {
  return pass.kind === 'butterflies' ? pass.twiddles : 'factors' in pass ? pass.factors : undefined;
}

/** A function of the addresses of the input and the output, or nothing if the heap has no room. */
export function compilePasses(passes: readonly Pass[]): Compiled | undefined {
  const arena = new Arena();
  const tables = passes.map(factorsIn);
  const lengths = [spareLength(passes), spareLength(passes), ...tables.map((table) => table?.length ?? 0)];
  const addresses: Code[] = [];
  for (const [at, length] of lengths.entries()) {
    const vector = arena.addressable(length);
    if (!vector) return void arena.release();
    vector.set(tables[at - 2] ?? []);
    addresses.push(i32.of(vector.byteOffset));
  }
  const code = new FunctionBuilder([i32, i32]);
  const [input, out] = code.parameters.map(({ get }) => get);
  passes.forEach((pass, at) => {
    const [from, to] = [at === 0 ? input : addresses[(at - 1) % 2], at === passes.length - 1 ? out : addresses[at % 2]];
    new PassCode(code).write(pass, from, to, addresses[2 + at]);
  });
  const compiled = code.compile();
  arenas.set(compiled, arena);
  return compiled;
}
