import type { System } from '../compile/system';
import { warningAt } from '../language/diagnostic';
import type { Call } from '../language/settings';
import { readArguments, refuse, refuseWord, type Report } from '../methods/arguments';
import { traitsOf } from '../methods/fit';
import type { Method } from '../methods/method';
import { numbers, type Numbers, type Parameter, wholeNumbers, withFallbacks } from '../methods/parameter';
import { scaledFunctions, taylorFunctions } from '../numerics/approximate-phi';
import type { Coefficient } from '../numerics/coefficient';
import type { FunctionsOfV } from '../numerics/functions-of-v';
import { listedInFull } from '../text/words';
import { layoutOf } from './stages/layout';

export interface Iteration {
  readonly kind: 'fixed-point' | 'blended' | 'newton';
  /** On the Euclidean norm of the change of the stages, or for `blended` of the Legendre coefficients. Without it, the iteration goes on to rounding. */
  readonly tolerance?: number;
  /** After this many iterations the last iterate is accepted. */
  readonly max?: number;
  /** Of `blended`: its corrections in each iteration. */
  readonly inner?: number;
}

/** What the settings `frequency:`, `iteration:` and `phi:` say of how a named method runs. */
export interface Tuning {
  readonly frequency?: number;
  readonly iteration?: Iteration;
  readonly correction?: Correction;
  readonly functionsOf?: (V: Coefficient) => FunctionsOfV;
}

/** What `corrector:` says of an optimal control. */
export interface Correction {
  /** The Gegenbauer index of the elements' nodes. */
  readonly alpha?: number;
  readonly degree?: number;
  readonly edges?: 'integral' | 'fourier';
}

/** One of the ids that a setting takes. */
export interface Option {
  readonly id: string;
  readonly meaning: string;
  readonly parameters: readonly Parameter[];
}

const STOPPING: Parameter[] = [
  { name: 'tolerance', meaning: 'stop when the stages change by less than this', domain: numbers(0, 1) },
  { name: 'max', meaning: 'accept the iterate after this many iterations', domain: wholeNumbers(1, 1e6) },
];

export const ITERATIONS: readonly Option[] = [
  { id: 'fixed-point', meaning: 'Renews all stages at once from their forces.', parameters: STOPPING },
  {
    id: 'blended',
    meaning: 'Converges at long steps, and factors only one matrix of the size of the system.',
    parameters: [
      { ...STOPPING[0], meaning: 'stop when the Legendre coefficients of the force change by less than this' },
      STOPPING[1],
      {
        name: 'inner',
        meaning: 'the corrections on the linearised equations in each iteration',
        domain: wholeNumbers(1, 100),
      },
    ],
  },
  { id: 'newton', meaning: 'Uses the exact Jacobian at every stage.', parameters: STOPPING },
];

export const PHI_OPTIONS: readonly Option[] = [
  {
    id: 'taylor',
    meaning: 'Taylor polynomials in V with no scaling, which fail once the step is long.',
    parameters: [{ name: 'degree', meaning: 'the highest power of V', domain: wholeNumbers(1, 30), fallback: () => 4 }],
  },
  { id: 'scaled', meaning: 'A short series at V/4^n, and n doublings of the angle.', parameters: [] },
];

export const CORRECTORS: readonly Option[] = [
  {
    id: 'gegenbauer',
    meaning: "Elgindy's corrector: it finds the edges of the predicted control, and collocates between them.",
    parameters: [
      {
        name: 'alpha',
        meaning: "the Gegenbauer index: 0 gives Chebyshev's nodes, and 1/2, the default, Gauss's",
        domain: numbers(-0.49, 2),
      },
      { name: 'degree', meaning: 'of the polynomial in an element', domain: wholeNumbers(6, 32) },
      {
        name: 'edges',
        meaning: "placed to keep the control's integral, or where its Fourier interpolant crosses the middle",
        domain: { kind: 'word', words: ['integral', 'fourier'] },
      },
    ],
  },
];

function readOption(call: Call, setting: string, options: readonly Option[], report: Report): Numbers | undefined {
  const option = options.find(({ id }) => id === call.id);
  if (!option) {
    const known = options.map(({ id }) => id);
    const message = `${setting}: must be ${listedInFull(known, 'or')}.`;
    return refuseWord(report, { code: 'bad-setting', range: call.idRange, message }, { word: call.id, known });
  }
  const given = readArguments(call, option.parameters, 'bad-setting', report);
  return given && (withFallbacks(option.parameters, given) as Numbers);
}

/** Whether the stages of a method get their velocities. */
export function needsVelocities(method: Method, system: System): boolean {
  return method.form !== 'first-order' && (method.procedure?.kind === 'derivatives' || traitsOf(system).usesVelocity);
}

export function isImplicit(method: Method, system: System): boolean {
  return layoutOf(method, needsVelocities(method, system)).implicit.length > 0;
}

/** Why an iteration cannot solve the stages of an implicit method. */
export function whyNotBy({ kind }: Iteration, method: Method): string | undefined {
  if (kind !== 'fixed-point' && method.procedure?.kind === 'derivatives') {
    return `The stages of ${method.name} hold derivatives of f, and only fixed-point solves them.`;
  }
  if (kind !== 'blended' || method.expansion) return undefined;
  return `blended is for collocation with constant coefficients, such as rkn-fc, gauss and hbvm. Use fixed-point or newton for ${method.name}.`;
}

/** The functions that a `phi:` asks for, and the order that they allow. */
export function readPhiFunctions(
  call: Call,
  report: Report,
): { functionsOf: Tuning['functionsOf']; order: number } | undefined {
  const values = readOption(call, 'phi', PHI_OPTIONS, report);
  if (!values) return undefined;
  return call.id === 'taylor'
    ? { functionsOf: taylorFunctions(values.degree), order: 2 * values.degree }
    : { functionsOf: scaledFunctions, order: Infinity };
}

/** Reads `iteration:`, `phi:` and `corrector:`. The method is absent for `auto`. */
export function readTuning(system: System, method: Method | undefined, report: Report): Tuning {
  const { settings } = system;
  const unused = ({ range }: Call, reason: string): void => {
    if (settings.compare.length > 0) return;
    const why = method ? `${method.name} ${reason}` : 'auto chooses for itself, so name a method';
    report(warningAt('unused-setting', range, `This has no effect: ${why}.`));
  };

  const readIteration = (call: Call): Iteration | undefined => {
    const values = readOption(call, 'iteration', ITERATIONS, report);
    if (!values) return undefined;
    const iteration = { kind: call.id as Iteration['kind'], ...values };
    if (!method || !isImplicit(method, system)) unused(call, 'is explicit');
    else {
      const objection = whyNotBy(iteration, method);
      if (objection) refuse(report, 'iteration-does-not-fit', call.range, objection);
    }
    return iteration;
  };

  const readPhi = (call: Call): Tuning['functionsOf'] => {
    const { functionsOf, order = Infinity } = readPhiFunctions(call, report) ?? {};
    if (!functionsOf) return undefined;
    if (method?.form !== 'adapted') unused(call, 'has no phi functions of M');
    else if (order < method.order) {
      const message = `This may lower the order of ${method.name} from ${method.order} to ${order}.`;
      report(warningAt('lower-order', call.range, message));
    }
    return functionsOf;
  };

  return {
    iteration: settings.iteration && readIteration(settings.iteration),
    correction: settings.corrector && readOption(settings.corrector, 'corrector', CORRECTORS, report),
    functionsOf: settings.phi && readPhi(settings.phi),
  };
}
