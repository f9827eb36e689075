import { type Dynamics, solveForHighest } from '../compile/dynamics';
import type { System, VectorFunction } from '../compile/system';
import { check } from '../language/check/check';
import type { Term } from '../language/check/equations';
import type { Problem } from '../language/check/problem';
import type { Assignment } from '../language/names/outline';
import { resolve } from '../language/names/resolve';
import { applyOverrides } from '../language/overrides';
import { Report } from '../language/refusal';
import type { Overrides } from '../language/settings';
import { parse } from '../language/syntax/parse';
import type { Node, Relation } from '../language/syntax/tree';
import { referenceIn } from '../language/syntax/walk';
import { entryAt } from '../numerics/sparse';
import { tabulate } from '../numerics/vector';
import { HIGHEST } from '../program/expression';
import { structureOf } from '../solve/linear/structure';
import { grouped } from '../text/numbers';
import { derivedTex } from './derived-tex';
import { clauseTex, matrixTex, nameTex, numberTex, signedTex, texOf } from './tex';

/** A part of the problem as it was understood: formulas in TeX, and plain words. */
export interface Passage {
  readonly heading: string;
  readonly formulas: readonly string[];
  readonly remark?: string;
}

const MOST = { formulas: 60, characters: 20_000, rows: 8, cornerRows: 5 };

interface SortedTerm {
  readonly node: Node;
  readonly negative: boolean;
  readonly isLeft: boolean;
  readonly part: 'inertia' | 'M' | 'f' | 'M and f' | 'zero';
}

function partOf({ g }: Problem, dynamics: Dynamics, term: Term): SortedTerm['part'] {
  const values = term.values().filter((value) => value !== g.zero);
  if (values.length === 0) return 'zero';
  if (values.some(({ depends }) => depends & HIGHEST)) return 'inertia';
  const inForce = values.map((value) => dynamics.partInForce(value, term.isLeft));
  if (inForce.every((value) => value === g.zero)) return 'M';
  return inForce.every((value, at) => value === values[at]) ? 'f' : 'M and f';
}

function sortedTerms(problem: Problem, dynamics: Dynamics, { left, right, start, end }: Relation): SortedTerm[] {
  const written = [left, right].flatMap((node) => (node.kind === 'sum' ? node.terms : [{ negative: false, node }]));
  const terms = problem.equations.find(({ range }) => range.start === start && range.end === end)?.terms ?? [];
  return terms.map((term, at) => ({ ...written[at], isLeft: term.isLeft, part: partOf(problem, dynamics, term) }));
}

/** f itself where the equation is already solved for q''; otherwise the equation, with each term's part under it. */
function splitTex(terms: readonly SortedTerm[], { clause }: Relation, isAlone: boolean): string {
  const [inertia, ...moreInertia] = terms.filter(({ part }) => part === 'inertia');
  const highest = inertia && moreInertia.length === 0 && referenceIn(inertia.node);
  if (highest && inertia.isLeft && !inertia.negative && terms.every(({ part }) => part !== 'M and f')) {
    const force = terms.filter(({ part }) => part === 'f').sort((a, b) => Number(a.isLeft) - Number(b.isLeft));
    const moved = force.map(({ node, negative, isLeft }) => ({ negative: negative !== isLeft, tex: texOf(node) }));
    const indices = highest.indices.map(texOf);
    const name = nameTex('f', isAlone ? indices : [nameTex(highest.name.name, indices)]);
    return `${name} = ${signedTex(moved)}${clauseTex(clause)}`;
  }
  const labelled = ({ node, negative, part }: SortedTerm): { negative: boolean; tex: string } => ({
    negative,
    tex: part === 'inertia' || part === 'zero' ? texOf(node) : `\\underbrace{${texOf(node)}}_{\\text{in ${part}}}`,
  });
  const sides = [true, false].map((side) => signedTex(terms.filter(({ isLeft }) => isLeft === side).map(labelled)));
  return sides.join(' = ') + clauseTex(clause);
}

/** Boundary values of zero leave terms in f that add nothing. */
function isFree({ places, initial, size }: System, force: VectorFunction): boolean {
  if (places.state || force.usesTime || force.usesVelocity) return false;
  const values = new Float64Array(size);
  force.evaluate(0, initial, initial.subarray(size), values);
  return values.every((value) => value === 0);
}

function splitOf(system: System, problem: Problem, equations: readonly Relation[]): Passage {
  const heading = 'The split into M and f';
  if (!system.secondOrder) {
    const remark = 'Some equation is of first order, so the whole is solved as one first-order system, without an M.';
    return { heading, formulas: ["y' = g(t, y)"], remark };
  }
  const { matrix, perturbation, potential } = system.secondOrder;
  const isWhole = matrix.size <= MOST.rows;
  const shown = tabulate(isWhole ? matrix.size : MOST.cornerRows, (index) => index);
  const entries = shown.map((row) => shown.map((at) => numberTex(Number(entryAt(matrix, row, at).toPrecision(6)))));
  const corner = [...entries.map((row) => [...row, '\\cdots']), [...shown.map(() => '\\vdots'), '\\ddots']];
  const isNumber = matrix.size === 1 || matrix.values.length === 0;

  const { unknowns } = system;
  const names = unknowns.map(({ name, complex }) =>
    complex ? `\\operatorname{${complex.part}} ${nameTex(complex.name)}` : nameTex(name),
  );
  const q = names.length === 1 ? names[0] : '\\mathbf{q}';
  const given = [
    ...(perturbation.usesTime ? [nameTex(system.settings.variable)] : []),
    q,
    ...(perturbation.usesVelocity ? [`${q}'`] : []),
  ];
  const dynamics = solveForHighest(problem);
  const size = grouped(matrix.size);
  return {
    heading,
    formulas: [
      `${q}'' + M ${q} = f(${given.join(', ')})${names.length > 1 ? `, \\quad ${q} = (${names.join(', ')})` : ''}`,
      `M = ${isNumber ? entries[0][0] : matrixTex(isWhole ? entries : corner)}`,
      ...(isFree(system, perturbation)
        ? ['f = 0']
        : equations
            .filter(({ subject }) => !subject)
            .map((equation) => splitTex(sortedTerms(problem, dynamics, equation), equation, names.length === 1))),
    ],
    remark: [
      isNumber ? '' : `M is ${size} × ${size} and ${structureOf(matrix).description}.`,
      potential ? 'f is a gradient.' : '',
      system.whyNoEnergy ?? 'The energy is watched.',
    ].join(' '),
  };
}

function assignmentTex({ target, indices, parameters, time, value, clause }: Assignment, primes = 0): string {
  const given = parameters ?? (time && [time]);
  const left = nameTex(target.name, indices.map(texOf), primes) + (given ? `(${given.map(texOf).join(', ')})` : '');
  return `${left} = ${texOf(value)}${clauseTex(clause)}`;
}

function shortened(passage: Passage): Passage {
  const formulas = passage.formulas.filter(({ length }) => length < MOST.characters).slice(0, MOST.formulas);
  const left = passage.formulas.length - formulas.length;
  return left === 0 ? passage : { ...passage, formulas, remark: `${passage.remark ?? ''} Not shown: ${left} more.` };
}

/** A file without errors, typeset from what its names and products were taken to mean. */
export function understood(text: string, overrides: Overrides, system: System): Passage[] {
  const { tree } = applyOverrides(parse(text), overrides);
  const { problem } = check(tree);
  if (!problem) return [];
  const { equations, declarations, exact, lagrangian } = resolve(tree, new Report());
  // The value that the file gives to what is sought is not the one that the run has.
  const declared = [...declarations.values()].filter(
    ({ symbol }) => !symbol.isControl && symbol.name !== problem.shoot?.variable,
  );
  const { start, end } = system.settings.time.value;
  const [from, to] = [start, end].map((time) => numberTex(Number(time.toPrecision(10))));
  const passages: Passage[] = [
    {
      heading: equations.length === 1 ? 'Equation' : 'Equations',
      formulas: equations.map(({ left, right, clause }) => `${texOf(left)} = ${texOf(right)}${clauseTex(clause)}`),
    },
    {
      heading: 'Written out',
      formulas: derivedTex(
        problem,
        system,
        problem.equations.filter(({ range }) => range.start === lagrangian?.start),
      ),
    },
    splitOf(system, problem, equations),
    {
      heading: system.settings.isPeriodic && !problem.control ? 'The guess' : 'Initial values',
      formulas: [
        ...declared.flatMap(({ initials }) => initials.map((initial) => assignmentTex(initial, initial.primes))),
        `${nameTex(tree.variable)} \\text{ from } ${from} \\text{ to } ${to}`,
      ],
    },
    {
      heading: 'Definitions',
      formulas: declared.flatMap(({ definitions }) => definitions.map((one) => assignmentTex(one))),
    },
    { heading: 'Exact solution', formulas: exact.map((one) => assignmentTex(one)) },
  ];
  return passages.filter(({ formulas }) => formulas.length > 0).map(shortened);
}
