import type { StabilityPicture } from '../../src/analysis/linear/picture';
import type { Quantity } from '../../src/analysis/linear/region';
import type { Card, Drawing } from '../charts/drawing';
import { QUANTITIES, regionDrawing } from '../charts/region';
import { typeset } from '../format';
import { tabOf } from '../state';
import { awaited, isBehind, joined, type Plots } from './view';

/** The method's region with this problem's modes at this step; on its own tab, its dispersion and dissipation too. */
export function stabilityPlot(): Plots {
  const drawings = new WeakMap<StabilityPicture, Partial<Record<Quantity, Drawing>>>();
  return {
    reads: ['stability'],
    cards(state) {
      const { stability } = state;
      if (!stability) return awaited('stability', QUANTITIES.stability);
      const isAlone = tabOf(state) === 'stability';
      const { region: near } = stability;
      const region = (isAlone && stability.whole) || near;
      const [{ outlook, terms }] = region.layers;
      const maps = (['dispersion', 'dissipation'] as const).filter(
        (quantity) => isAlone && terms[quantity] !== 'none' && region.layers[0].region.values[quantity].length > 0,
      );
      const detail = isAlone
        ? joined(
            region.caption,
            outlook?.sentence.replace(/^./, (first) => first.toLowerCase()),
          )
        : outlook?.summary;
      const cardOf = (picture: StabilityPicture, quantity: Quantity): Card => {
        const known = drawings.get(picture) ?? {};
        drawings.set(picture, known);
        return {
          name: quantity,
          heading: QUANTITIES[quantity],
          detail: quantity === 'stability' ? detail : typeset(terms[quantity]),
          isBehind: isBehind(state, stability),
          drawing: (known[quantity] ??= regionDrawing(picture, quantity)),
        };
      };
      const whole =
        region === near ? [] : [{ ...cardOf(region, 'stability'), heading: 'The whole region', detail: undefined }];
      return [cardOf(near, 'stability'), ...whole, ...maps.map((quantity) => cardOf(region, quantity))];
    },
  };
}
