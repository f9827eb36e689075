import { render } from 'katex';
import type { Passage } from '../../src/views/understood';
import { element, rebuild } from '../dom';
import { tabOf, type View } from '../state';
import { isBehind } from './view';

function formulaOf(tex: string): HTMLElement {
  const node = element('div', 'formula');
  // Only an inline formula breaks into lines. Names may have letters of any script, which the strict mode warns of.
  render(`\\displaystyle ${tex}`, node, { throwOnError: false, strict: false });
  return node;
}

function passageOf({ heading, formulas, remark = '' }: Passage): HTMLElement {
  return element('section', '', element('h2', '', heading), ...formulas.map(formulaOf), element('p', 'detail', remark));
}

/** The problem as it was understood, typeset. */
export function problemView(): View {
  const article = element('article', 'problem');
  return {
    element: article,
    reads: ['problem', 'viewSettings', 'outline'],
    render(state) {
      article.hidden = tabOf(state) !== 'problem';
      if (article.hidden || !state.problem) return;
      article.classList.toggle('behind', isBehind(state, state.problem));
      rebuild(article, state.problem.passages, (passages) => passages.map(passageOf));
    },
  };
}
