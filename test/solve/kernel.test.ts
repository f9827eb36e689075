import { describe, expect, it } from 'vitest';
import { buildMethod, catalogue } from '../../src/methods/catalogue';
import { misfit } from '../../src/methods/fit';
import { collocationScheme } from '../../src/solve/auto/collocation-scheme';
import { acquireKernel } from '../../src/solve/steppers/kernel/kernel';
import { Equations } from '../../src/solve/stages/equation';
import { layoutOf } from '../../src/solve/stages/layout';
import { Observer } from '../../src/solve/stages/observer';
import { Scales } from '../../src/solve/step-size/scales';
import { AdaptiveTableau } from '../../src/solve/steppers/adaptive/tableau';
import { Outcome } from '../../src/solve/steppers/stepper';
import { TableauStepper } from '../../src/solve/steppers/tableau-stepper';
import { distance, planOf, readTestFile } from './helpers';

const EVERY_OPERATION = `f = abs(q) - sqrt(2 + q) + floor(q/9) + ceil(q/9)/9 + min(q, t) - max(q, 0.1)/(2 + t) + atan2(q, 2)
  q'' + 4 q = f + if(q < 0.3 and t >= 0.2 or q == 7 or t != t, sin(t), 1) | q(0) = 1 | q'(0) = 0 | time: 1
  invariant: L = q q' + cos(t) | exact: q = cos(2 t)`;

describe.each([
  ['eigenvectors', readTestFile('cases/probes/a.osc')],
  ['a diagonal M', readTestFile('cases/fpu-tfc.osc')],
  ['a defective M', readTestFile('cases/defective-matrix.osc')],
  ["q' in f", readTestFile('cases/probes/av.osc')],
  ['first order', readTestFile('cases/probes/a1.osc')],
  ['mixed orders', "x'' + x = y | y' = -x' - y^3 | x(0) = 1 | x'(0) = 0 | y(0) = 0.5 | time: 1 | invariant: I = x' y"],
  ['every operation', EVERY_OPERATION],
])('the kernel on %s', (label, text) => {
  const { system } = planOf(text);
  const equations = new Equations(system);
  const methods = catalogue
    .map((record) => buildMethod(record))
    // At this step the stages of sdirk4s4 need Newton's method, which is not in the kernel.
    .filter((method) => !method.procedure && method.name !== 'sdirk4s4' && !misfit(method, system))
    // Euler's method overflows on the stiff springs of the chain.
    .filter(({ name }) => name !== 'euler' || label !== 'a diagonal M');

  it.each(methods)('steps and observes as plain JavaScript does: $name', (method) => {
    const equation = equations.in(method.form);
    expect(acquireKernel(equation, layoutOf(method, equation.withVelocity), new Observer(system))?.observes).toBe(true);
    const [fast, plain] = [false, true].map((plain) => {
      const observer = new Observer(system);
      const stepper = new TableauStepper(equation, method, { observer, plain });
      stepper.start(0, system.initial, 0.01);
      expect([stepper.advance(1), stepper.advance(99)]).toEqual([Outcome.done, Outcome.done]);
      return [stepper.time, ...stepper.state(), ...observer.last, ...observer.min, ...observer.max];
    });
    expect(distance(fast, plain)).toBeLessThan(1e-12);
  });

  it('estimates errors as plain JavaScript does', () => {
    const { system } = equations;
    const [fast, plain] = [false, true].map((plain) => {
      const stepper = new AdaptiveTableau(collocationScheme('gauss', 8), equations.in('first-order'), { plain });
      stepper.start(0, system.initial);
      expect(stepper.attempt(0, 0.02, new Scales(system, system.initial))).toBe(Outcome.done);
      return stepper;
    });
    expect(distance(fast.trial, plain.trial)).toBeLessThan(1e-12);
    expect(Math.max(...plain.error)).toBeGreaterThan(0);
    expect(distance(fast.error, plain.error)).toBeLessThan(1e-3 * Math.max(...plain.error) + 1e-18);
  });
});
