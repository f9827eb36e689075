import { jacobi } from '../../src/numerics/special';

// Seeded problems with closed forms, and ways to write one of them that must not change its answer.

export function randomFrom(seed) {
  let state = seed * 2654435761 + 12345;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  for (let round = 0; round < 4; round++) next();
  const between = (low, high) => low + (high - low) * next();
  return {
    between,
    power: (low, high) => 10 ** between(low, high),
    pick: (list) => list[Math.floor(next() * list.length)],
  };
}

const { sin, cos, exp, sqrt, tanh, cosh } = Math;

/** An unknown has its highest derivative as a formula in {x}, {x'} and {t}, and `at` gives its value and its velocity. */
export const PROBLEMS = {
  'a hardening spring': ({ between }) => {
    const [m, w] = [between(0.05, 0.45), between(1, 3)];
    const at = (t, { sn, cn, dn } = jacobi(w * t, m)) => [cn, -w * sn * dn];
    const formula = `-${w * w * (1 - 2 * m)} {x} - ${2 * m * w * w} {x}^3`;
    return { end: between(5, 60), unknowns: [{ name: 'x', order: 2, formula, at }] };
  },
  'a pendulum': ({ between }) => {
    const k = between(0.1, 0.95);
    const at = (t, { sn, cn } = jacobi(t, k * k)) => [2 * Math.asin(k * sn), 2 * k * cn];
    return { end: between(5, 60), unknowns: [{ name: 'x', order: 2, formula: '-sin({x})', at }] };
  },
  'a damped spring driven from rest': ({ between }) => {
    const [z, w] = [between(0.02, 0.5), between(0.3, 6)];
    const [d, norm] = [sqrt(1 - z * z), (1 - w * w) ** 2 + (2 * z * w) ** 2];
    const [a, b] = [(1 - w * w) / norm, (-2 * z * w) / norm];
    const [c, s] = [-b, (-a * w - z * b) / d];
    const at = (t) => [
      a * sin(w * t) + b * cos(w * t) + exp(-z * t) * (c * cos(d * t) + s * sin(d * t)),
      w * (a * cos(w * t) - b * sin(w * t)) +
        exp(-z * t) * ((s * d - z * c) * cos(d * t) - (c * d + z * s) * sin(d * t)),
    ];
    const formula = `sin(${w} {t}) - ${2 * z} {x'} - {x}`;
    return { end: between(5, 60), isForced: true, unknowns: [{ name: 'x', order: 2, formula, at, start: [0, 0] }] };
  },
  'a fall with drag': ({ between }) => {
    const at = (t) => [Math.log(cosh(t)), tanh(t)];
    return { end: between(1, 40), unknowns: [{ name: 'x', order: 2, formula: "1 - {x'}^2", at }] };
  },
  'two modes, one of them fast': ({ between, power }) => {
    const w = power(1, 3);
    const [sum, difference] = [(w * w + 1) / 2, (w * w - 1) / 2];
    const at = (sign) => (t) => [cos(t) + (sign * cos(w * t)) / 4, -sin(t) - (sign * w * sin(w * t)) / 4];
    return {
      end: between(2, 10),
      unknowns: [
        { name: 'x', order: 2, formula: `-${sum} {x} + ${difference} {y}`, at: at(1) },
        { name: 'y', order: 2, formula: `-${sum} {y} + ${difference} {x}`, at: at(-1) },
      ],
    };
  },
  'a seed that takes over': ({ between, power }) => {
    const seed = power(-30, -2);
    const at = (t) => [1 / (1 + (1 / seed - 1) * exp(-t))];
    return { end: -Math.log(seed) + between(-2, 2), unknowns: [{ name: 'x', order: 1, formula: '{x} (1 - {x})', at }] };
  },
  'a stiff slave of a limit cycle': ({ between, power }) => {
    const [rate, r0] = [power(3, 9), between(0.1, 2)];
    const r = (t) => 1 / sqrt(1 + (1 / r0 ** 2 - 1) * exp(-2 * t));
    const ofX = '{x} (1 - {x}^2 - {y}^2) - {y}';
    return {
      end: between(5, 30),
      unknowns: [
        { name: 'x', order: 1, formula: ofX, at: (t) => [r(t) * cos(t)] },
        { name: 'y', order: 1, formula: '{y} (1 - {x}^2 - {y}^2) + {x}', at: (t) => [r(t) * sin(t)] },
        { name: 'z', order: 1, formula: `${ofX} - ${rate} ({z} - {x})`, at: (t) => [r(t) * cos(t) + exp(-rate * t)] },
      ],
    };
  },
  "Kaps's stiff pair": ({ between, power }) => {
    const rate = power(2, 9);
    return {
      end: between(1, 20),
      unknowns: [
        { name: 'x', order: 1, formula: `-${rate + 2} {x} + ${rate} {y}^2`, at: (t) => [exp(-2 * t)] },
        { name: 'y', order: 1, formula: '{x} - {y} - {y}^2', at: (t) => [exp(-t)] },
      ],
    };
  },
  'a decay chain': ({ between, power }) => {
    const [a, b] = [between(0.5, 2), power(1, 12)];
    return {
      end: between(1, 20),
      unknowns: [
        { name: 'x', order: 1, formula: `-${a} {x}`, at: (t) => [exp(-a * t)] },
        {
          name: 'y',
          order: 1,
          formula: `${a} {x} - ${b} {y}`,
          at: (t) => [(a * (exp(-a * t) - exp(-b * t))) / (b - a)],
        },
      ],
    };
  },
};

/** Each has the same form as a problem's unknown, and nothing to do with it. */
const STRANGERS = [
  { name: 'u', order: 1, formula: '0', at: () => [1] },
  { name: 'u', order: 1, formula: '-{u}^2', at: (t) => [1 / (1 + t)] },
  { name: 'u', order: 2, formula: '-4 {u}', at: (t) => [cos(2 * t), -2 * sin(2 * t)] },
];

/** The text of a problem, and the true end value and the size of each of its unknowns and velocities, by name. */
export function written(
  problem,
  random,
  { units = false, shift = false, shuffle = false, stranger = false, split = false },
) {
  const unit = () => (units ? random.power(-15, 15) : 1);
  const clock = unit();
  // A forcing sees the time itself, and so cannot be known better than that is.
  const start = shift ? clock * random.power(1, problem.isForced ? 4 : 9) : 0;
  const end = start + clock * problem.end;
  const duration = (end - start) / clock;
  const all = [...problem.unknowns, ...(stranger ? [random.pick(STRANGERS)] : [])];
  const ordered = shuffle
    ? all
        .map((one) => [random.between(0, 1), one])
        .sort(([a], [b]) => a - b)
        .map(([, one]) => one)
    : all;
  const scales = Object.fromEntries(ordered.map(({ name }) => [name, name === 'u' ? random.power(-15, 15) : unit()]));
  const momenta = Object.fromEntries(ordered.map(({ name }) => [name, split ? unit() : scales[name] / clock]));
  const velocityOf = (name) => (split ? `p${name}` : `${name}'`);
  const inUnits = (formula) =>
    formula.replace(/\{(\w)(')?\}/g, (_, name, prime) => {
      if (name === 't') return `((t - ${start})/${clock})`;
      return prime ? `(${velocityOf(name)}/${momenta[name]})` : `(${name}/${scales[name]})`;
    });
  const [lines, truth] = [[], {}];
  for (const { name, order, formula, at, start: given } of ordered) {
    const names = [name, velocityOf(name)].slice(0, order);
    const factors = [scales[name], momenta[name]];
    if (order === 2 && split) lines.push(`${name}' = ${scales[name] / clock}*${inUnits(`{${name}'}`)}`);
    lines.push(`${names.at(-1)}' = ${factors[order - 1] / clock}*(${inUnits(formula)})`);
    names.forEach((own, k) => {
      lines.push(`${own}(${start}) = ${factors[k] * (given ?? at(0))[k]}`);
      const size = Math.max(...Array.from({ length: 401 }, (_, j) => Math.abs(at((duration * j) / 400)[k])));
      truth[own] = { value: factors[k] * at(duration)[k], size: factors[k] * size };
    });
  }
  return { text: [...lines, `time: ${start} .. ${end}`].join('\n'), truth };
}
