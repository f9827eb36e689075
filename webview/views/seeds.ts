import type { Drawing } from '../charts/drawing';
import { button, onPage } from '../dom';
import { summaryOf } from '../state';
import type { Store } from '../store';

/** Each is solved again whenever a slider moves. */
const MOST_SEEDS = 24;

/** As round as the pixel that was pointed at, since it may be written to the file. */
function rounded(value: number, { min, max }: Drawing['x']): number {
  const unit = 10 ** Math.floor(Math.log10((max - min) / 300));
  return Number((unit * Math.round(value / unit)).toPrecision(14));
}

/** A click in a plane adds the orbit through that point. */
export function addsOrbits(store: Store, place: string): Drawing['pick'] {
  return (x, y) => {
    const { seeds } = store.state.viewSettings;
    store.changeView({ seeds: { ...seeds, [place]: [...(seeds?.[place] ?? []), [x, y] as const].slice(-MOST_SEEDS) } });
  };
}

/** Dragging the start moves the sliders of those initial values that are on the axes. */
export function startHandle(
  store: Store,
  names: readonly string[],
  start: readonly number[],
  axes: Pick<Drawing, 'x' | 'y'>,
): Drawing['handle'] {
  const sliders = names.map((name) => summaryOf(store.state)?.sliders.find((slider) => slider.start?.series === name));
  if (!sliders[1]) return undefined;
  return {
    x: start[0],
    y: start[1],
    move: (...point) =>
      store.move(
        ...sliders.flatMap((slider, at) =>
          slider ? [[slider, rounded(point[at], [axes.x, axes.y][at])] as const] : [],
        ),
      ),
  };
}

/** Gives the button only if the plane has added orbits. */
export function clearButton(store: Store): (place: string) => HTMLElement | undefined {
  const update = onPage(() => {
    let shown = '';
    const clear = button('tool', 'Clear orbits', () =>
      store.changeView({ seeds: { ...store.state.viewSettings.seeds, [shown]: undefined } }),
    );
    return (place: string) => ((shown = place), clear);
  });
  return (place) => (store.state.viewSettings.seeds?.[place]?.length ? update(place) : undefined);
}
