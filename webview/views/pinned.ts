import type { Summary } from '../../src/worker/page-messages';
import { formatNumber } from '../format';

const MOST_TOLD = 4;

/** A pinned run, by the values that set it apart from the one on show. */
export function describePinned(pinned: Summary, shown: Summary | undefined): string {
  const facts = ({ run, sliders, moves }: Summary): string[] => [
    ...sliders.map(({ name, label, scale, written }) => {
      const value = moves.find((move) => move.name === name)?.value ?? written;
      if (scale !== 'logarithmic') return `${label} = ${formatNumber(value, 6)}`;
      return run.stepRange ? 'varying step' : `step ${formatNumber(run.step, 4)}`;
    }),
    ...(run.choice ? [] : [run.method]),
  ];
  const same = shown ? facts(shown) : [];
  const different = facts(pinned).filter((fact) => !same.includes(fact));
  return `pinned${different.length > 0 ? `: ${different.slice(0, MOST_TOLD).join(', ')}` : ''}`;
}
