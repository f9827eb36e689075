import { listed } from '../../text/words';
import type { Report } from '../refusal';
import type { NameSymbol } from '../syntax/tree';
import { walk } from '../syntax/walk';
import type { Declaration } from './outline';

/** Reports functions that call themselves or each other, and makes their formulas invalid so that none is expanded. */
export function refuseRecursion(declarations: ReadonlyMap<NameSymbol, Declaration>, report: Report): void {
  const calleesOf = (symbol: NameSymbol): NameSymbol[] =>
    [...walk([declarations.get(symbol)!.definitions[0].value])].flatMap((node) =>
      node.kind === 'name' && node.symbol?.kind === 'function' ? node.symbol : [],
    );
  const states = new Map<NameSymbol, 'open' | 'closed'>();
  const path: { symbol: NameSymbol; callees: NameSymbol[] }[] = [];

  const visit = (symbol: NameSymbol): void => {
    if (!states.has(symbol)) {
      states.set(symbol, 'open');
      path.push({ symbol, callees: calleesOf(symbol) });
    } else if (states.get(symbol) === 'open') {
      const members = path.slice(path.findIndex((step) => step.symbol === symbol)).map((step) => step.symbol.name);
      const fault = members.length > 1 ? 'call each other' : 'calls itself';
      report.note('error', 'cycle', symbol.range, `${listed(members)} ${fault}, which a function cannot do.`);
      const { definitions } = declarations.get(symbol)!;
      definitions[0] = { ...definitions[0], value: { kind: 'invalid', ...symbol.range } };
    }
  };

  for (const root of declarations.keys()) {
    if (root.kind === 'function') visit(root);
    while (path.length > 0) {
      const callee = path.at(-1)!.callees.pop();
      if (callee) visit(callee);
      else states.set(path.pop()!.symbol, 'closed');
    }
  }
}
