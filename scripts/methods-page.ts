import { format, resolveConfig } from 'prettier';
import { buildMethod, catalogue, describeMethod, families, type MethodDescription } from '../src/methods/catalogue';
import { type MethodRecord, PROPERTIES } from '../src/methods/method';
import { formatValue } from '../src/methods/parameter';
import { ITERATIONS, type Option, PHI_OPTIONS } from '../src/solve/tuning';
import { listedInFull } from '../src/text/words';

export const METHODS_PAGE = 'docs/methods.md';

const code = (text: string): string => `\`${text}\``;

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function optionTable(options: readonly Option[]): string {
  const rows = options.map(({ id, meaning, parameters }) => {
    const list = parameters.map((parameter) => `${parameter.name}=${parameter.fallback?.({}) ?? ''}`).join(', ');
    return [code(list ? `${id}(${list})` : id), meaning];
  });
  return table(['Value', 'Does'], rows);
}

function propertiesOf({ properties, energyDegree }: MethodDescription): string {
  return properties
    .map((name) => (name === 'energy-preserving' && energyDegree ? `${name} to degree ${energyDegree}` : name))
    .join(', ');
}

function notesOn({ id, aliases, use, parameters, caveat, source }: MethodDescription): string {
  const names = [id, ...aliases].map(code).join(' or ');
  const details = parameters.map(({ name, meaning, values, default: fallback }) => {
    const byDefault = fallback === undefined ? '' : `, by default ${formatValue(fallback)}`;
    return `\n  - ${code(name)}: ${meaning}. It is ${values}${byDefault}.`;
  });
  return `- ${names}: ${use}${caveat ? ` **${caveat}**` : ''} (${source}.)${details.join('')}`;
}

function familySection(records: readonly MethodRecord[]): string {
  const methods = records.map((record) => describeMethod(record));
  const rows = methods.map((method) => [
    code(method.signature),
    String(method.order),
    propertiesOf(method),
    [...method.needs, ...(method.fitted ? ['a frequency'] : [])].join(', '),
  ]);
  return [
    `### ${records[0].family}`,
    table(['Method', 'Order', 'Properties', 'Needs'], rows),
    methods.map(notesOn).join('\n'),
  ].join('\n\n');
}

function page(): string {
  const recommended = catalogue
    .map((record) => describeMethod(record))
    .filter((method) => method.recommended)
    .map(({ signature, order, use }) => [code(signature), String(order), use]);
  const blended = catalogue.filter((record) => buildMethod(record).expansion).map(({ id }) => code(id));
  return `<!-- Generated from the records in src/methods by: node scripts/launch.mjs scripts/write-methods-page.ts -->

# Methods

A file that names no method gets \`auto\`, which chooses the method and the step. Name one of the ${catalogue.length} below to keep a
structure over a long run, or to study the method itself. \`oscilla methods\` lists them too.

\`\`\`osc
q'' + 100 q = -q^3
q(0) = 1
q'(0) = 0
time: 0 .. 1000
method: tfc(k=4, r=3)
step: 0.1
\`\`\`

Parameters may be given by name or in order. A method that needs no second-order equations runs any problem, as the
system y = (q, q'). A method that does not fit the problem is an error, which names methods that do.

## Where to start

${table(['Method', 'Order', 'Use it for'], recommended)}

## The step

With \`tolerance:\`, which is the default, an embedded pair varies its step and every other method gets one constant step.

Some methods fail where the step times a frequency is near certain values. The frequency is the fitted one, or any of M.
The diagnostic proposes a shorter step that is clear of them all, and a step found for a tolerance keeps clear by itself.

${table(
  ['Code', 'Means'],
  [
    ['`near-resonance`', 'The errors of the steps add up, and the energy suffers.'],
    [
      '`near-pole`',
      "Coefficients are large, or a fitted one-step method is beyond its first pole. For Obayomi's methods the pole is a time.",
    ],
    [
      '`on-pole`',
      'Coefficients are infinite, and the run is refused. For a large M whose eigenvalues are not computed, that holds from the first pole on.',
    ],
  ],
)}

## frequency:

A fitted method is exact for oscillations of one frequency, which every run reports. Without \`frequency:\` it is that of
the mode of M with the most energy at the start. If M has none, it is that of the sinusoid that best fits a short trial
run, or 0 if nothing oscillates. With 0 a fitted method is its classical limit. Other methods ignore the setting.

A formula in the time and the state, such as \`frequency: norm(q)^(-3/2)\`, is taken anew at the start of each step, and
the run reports its first value. A symplectic method is then no longer exactly so. Equal steps stop where the frequency
carries them to a pole, and a pair takes a shorter step.

\`exponent: 2\` takes the place of \`frequency:\`, and makes the method exact for exp(2t) and exp(-2t). It may vary too.
The \`atsh\` methods do not take it, as their source has only frequencies.

## iteration:

By default the stages of an implicit method are solved to rounding by fixed-point iteration, and by Newton's method once
that fails. \`iteration:\` fixes the way, and a failure then stops the run.

${optionTable(ITERATIONS)}

- \`tolerance\` bounds the Euclidean norm of the change of all stages in an iteration; for the average vector field and
  discrete gradient methods, of the new position; for \`blended\`, of the Legendre coefficients of the force. Without it
  the iteration goes on to rounding, and with it no further than a stall there.
- After \`max\` iterations the last iterate is accepted. The run counts such steps as \`cappedSteps\`, and warns of them.
- \`fixed-point\` counts as Wang, Iserles and Wu (2016) do, and gives the totals in their Tables 1, 2, 3 and 5, but
  for an iteration whose change is within rounding of the tolerance. Every stage starts at the current state, and the first
  evaluation from there is not among the \`iterations\`.
- \`blended\` (Wang, Meng and Fang 2017) is for ${listedInFull(blended)}.
  It is their Table 3. With \`inner=n\` it is the outer-inner iteration of their Table 2: n corrections on the linearised
  equations for each evaluation of the forces. \`iterations\` counts the outer ones.
- Filon-type methods are solved by fixed-point iteration only.

## phi:

Methods that are exact for the linear part are built from functions of V = h^2 M, such as phi_0 = cos(sqrt(V)) and
phi_1 = sin(sqrt(V))/sqrt(V). These are normally right to rounding for any M. \`phi:\` computes those two as Shi, Wu and
Liu (2020) do, to study the effect.

${optionTable(PHI_OPTIONS)}

Their suffixes -8, -12 and -algo are \`taylor(degree=4)\`, \`taylor(degree=6)\` and \`scaled\`. phi_2 = (1 - phi_0)/V follows
phi_0; higher functions, and the weights of \`tfc\`, stay exact. Where M is diagonalised, each eigenvalue is scaled by itself.

## Two-step methods

- The second value comes from extrapolated Stormer-Verlet, to rounding. The steps are taken in summed form with
  compensation.
- These methods have no velocity. It is recovered from the forces at 11 grid points and then, for steps of up to 3
  radians, corrected until the true solution joins one position to the next. An energy plot so shows the method's own
  error.
- Of a long run, up to about 1000 steps get that correction. If it makes a difference, only they count towards the
  drift of the invariants.
- \`evaluations\` are the method's own. \`extraEvaluations\` has those of the \`starter\` and for the \`velocity\`.

## The catalogue

Order and properties are those at the parameters shown. A value of a derivative of f, or of U, counts as one evaluation.

${table(
  ['Property', 'Means'],
  Object.entries(PROPERTIES).map(([name, meaning]) => [name, meaning]),
)}

${families.map(familySection).join('\n\n')}
`;
}

/** The manual's page on methods. */
export async function methodsPage(): Promise<string> {
  return format(page(), { ...(await resolveConfig(METHODS_PAGE)), parser: 'markdown' });
}
