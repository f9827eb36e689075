import { element } from '../dom';
import type { Card } from './drawing';
import type { ExportedImage } from './export';
import { Figure } from './figure';

/** Some cards that belong together. */
export interface Group {
  /** The same owner keeps the same figures. */
  readonly owner: object;
  /** Whether the cards may have changed since they were last asked for. */
  readonly isDue: boolean;
  cards(): readonly Card[];
}

/** The figures in sight. Any other is freed at once. */
export class Board {
  readonly element = element('div', 'plots');
  private figures = new Map<object, Figure[]>();

  constructor(private readonly save: (image: ExportedImage) => void) {}

  show(groups: readonly Group[]): void {
    const before = this.figures;
    this.figures = new Map(
      groups.map(({ owner, isDue, cards }) => {
        const old = before.get(owner);
        if (old && !isDue) return [owner, old];
        const figures = cards().map((card, at) => {
          const figure = old?.[at] ?? new Figure(this.save);
          figure.show(card);
          return figure;
        });
        return [owner, figures];
      }),
    );
    const kept = [...this.figures.values()].flat();
    for (const figure of [...before.values()].flat()) if (!kept.includes(figure)) figure.dispose();
    this.element.style.setProperty('--others', String(Math.max(1, kept.length - 1)));
    kept.forEach(({ element: node }, at) => {
      if (this.element.children[at] !== node) this.element.insertBefore(node, this.element.children[at] ?? null);
    });
  }

  repaint(): void {
    for (const figure of [...this.figures.values()].flat()) figure.repaint();
  }
}
