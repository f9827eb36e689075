import { button, element, input, setText } from '../dom';
import { formatNumber } from '../format';
import type { Store } from '../store';

const FRAMES_A_SECOND = 30;

/** A play button and a scrubber for the moment at which a wave or an orbit is shown. The function brings them up to date. */
export function player(store: Store): (times: Float64Array, frame: number, more?: HTMLElement) => HTMLElement {
  const scrubber = input('range', 'Time');
  const time = element('span', 'moment');
  const play = button('tool', 'Play', () => setPlaying(nextFrame === undefined));
  const extra = element('span', '');
  const box = element('span', 'player', extra, play, scrubber, time);
  let nextFrame: number | undefined;

  function setPlaying(isOn: boolean): void {
    if (nextFrame !== undefined) cancelAnimationFrame(nextFrame);
    nextFrame = undefined;
    setText(play, isOn ? 'Pause' : 'Play');
    if (!isOn) return;
    const [started, from] = [performance.now(), scrubber.valueAsNumber / Number(scrubber.max)];
    const advance = (): void => {
      if (!box.isConnected) return setPlaying(false);
      const frames = ((performance.now() - started) / 1000) * FRAMES_A_SECOND;
      store.update({ moment: (from + frames / Number(scrubber.max)) % 1 });
      nextFrame = requestAnimationFrame(advance);
    };
    advance();
  }
  scrubber.addEventListener('input', () => {
    setPlaying(false);
    store.update({ moment: scrubber.valueAsNumber / Number(scrubber.max) });
  });

  return (times, frame, more) => {
    const text = `${store.state.outline?.outline.variable} = ${formatNumber(times[frame], 5)}`;
    Object.assign(scrubber, { max: String(times.length - 1), value: String(frame), ariaValueText: text });
    setText(time, text);
    if ((more ?? null) !== extra.firstChild) extra.replaceChildren(...(more ? [more] : []));
    return box;
  };
}
