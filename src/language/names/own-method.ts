import { listed } from '../../text/words';
import { span } from '../diagnostic';
import { rewriteAs } from '../edits';
import { refuse } from '../refusal';
import { closest } from '../spelling';
import type { Application, Argument, Node } from '../syntax/tree';
import { type BuilderWord, METHOD_BUILDERS } from '../vocabulary';
import type { Assignment } from './outline';
import type { Resolver } from './resolver';
import type { Scope } from './scope';

export function builderNamed(name: string): BuilderWord | undefined {
  return METHOD_BUILDERS.find((word) => word.name === name.toLowerCase());
}

/** The builder that a definition calls, if it has the form `mine = erkn(...)` and the file has no erkn of its own. */
export function builderOf({ value, indices, parameters, slider }: Assignment, scope: Scope): BuilderWord | undefined {
  if (indices.length > 0 || parameters || slider || value.kind !== 'application') return undefined;
  const { callee } = value;
  return callee.kind === 'name' && !scope.symbolOf(callee.name) ? builderNamed(callee.name) : undefined;
}

/** The arguments, each with the name of its coefficient. */
function namedArguments(node: Application, { signature, required, optional }: BuilderWord): Argument[] {
  if (node.clause) refuse('wrong-arguments', node.clause, 'The coefficients of a method stand in brackets.');
  const known = [...required, ...optional];
  const given = new Set<string>();
  const named = node.arguments.map(({ name: written, value }, at): Argument => {
    const name = written?.name ?? known[at];
    const range = span(written ?? value, written ?? value);
    if (!known.includes(name)) {
      const meant = written && closest(name, known);
      refuse('wrong-arguments', range, `This is written ${signature}.`, meant ? [rewriteAs(range, meant)] : []);
    }
    if (given.has(name)) refuse('wrong-arguments', range, `${name} is given twice.`);
    given.add(name);
    return { name: { kind: 'name', name, primes: 0, ...range }, value };
  });
  const missing = required.filter((name) => !given.has(name));
  if (missing.length > 0) refuse('wrong-arguments', node.callee, `${signature} needs ${listed(missing)} too.`);
  return named;
}

/** The call of a builder, with every argument named and resolved. Within it V is h^2 M, whatever it is outside. */
export function resolveOwnMethod({ target, value }: Assignment, builder: BuilderWord, resolver: Resolver): Node {
  if (target.name.toLowerCase() === 'auto' || builderNamed(target.name)) {
    refuse('bad-statement', target, `A method of your own needs another name than ${target.name}.`);
  }
  const call = value as Application;
  const resolved = resolver.scope.inMethod(() =>
    namedArguments(call, builder).map((argument) => ({ ...argument, value: resolver.node(argument.value) })),
  );
  return { ...call, arguments: resolved };
}
