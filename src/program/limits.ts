import { grouped } from '../text/numbers';

/** What a problem may ask for. docs/language.md states each figure. */
export const LIMITS = {
  characters: 16 * 2 ** 20,
  tokens: 3e6,
  nesting: 200,
  unknowns: 1e6,
  axes: 4,
  /** Of one array, and of M. */
  elements: 1e7,
  /** Elements of all arrays together. */
  memory: 1e8,
  /** Operations to evaluate every constant and the right-hand side once. */
  work: 2e9,
  /** Operations written out, with every function and short loop expanded. */
  formula: 5e5,
} as const;

/** A limit was passed. The message says which, in words for the user. */
export class LimitError extends Error {}

export function requireElements(count: number): void {
  if (count <= LIMITS.elements) return;
  throw new LimitError(`This needs an array of ${grouped(count)} numbers; the limit is ${grouped(LIMITS.elements)}.`);
}

/** Counts what a program will take while it is being built, before any of it runs. */
export class Budget {
  private formula = 0;
  private memory = 0;
  private work = 0;

  renew(): void {
    this.formula = this.memory = this.work = 0;
  }

  write(operations: number): void {
    this.formula += operations;
    if (this.formula <= LIMITS.formula) return;
    throw new LimitError(`Written out, the formulas have more than ${grouped(LIMITS.formula)} operations.`);
  }

  reserve(elements: number, work: number): void {
    requireElements(elements);
    if (this.memory + elements > LIMITS.memory) {
      throw new LimitError(`Together the arrays hold more than ${grouped(LIMITS.memory)} numbers.`);
    }
    if (this.work + work > LIMITS.work) {
      throw new LimitError(`This takes ${grouped(this.work + work)} operations; the limit is ${grouped(LIMITS.work)}.`);
    }
    this.memory += elements;
    this.work += work;
  }
}
