import type { System } from '../../compile/system';
import { evenlySpread, maxDistance } from '../../numerics/vector';
import type { Listener } from '../integrator/integrate';
import type { Integrator } from '../integrator/integrator';

/** The solution bends sharply where it does so this many times as much as on average. A sine reaches 1.31. */
const SHARP = 2;
/** Beyond twice this many stretches, neighbours that bend little are joined. */
const KEPT_STRETCHES = 8192;

/**
 * Looks after a start lie at distances in this ratio, so the peak of an error like t exp(-t/T) is missed by at most
 * (ln ratio)^2 / 8 = 1.5%, whatever T is. They go down to this part of the run, below the shortest affordable equal step.
 */
const LADDER = { ratio: Math.SQRT2, gaps: 4, least: 2 ** -24 };

const LOOKS = { least: 32, most: 256, numbers: 1024 };

/** Fewer for a large system, where a state inside a step is dear. */
export function affordableLooks({ size }: System): number {
  return Math.max(LOOKS.least, Math.min(LOOKS.most, Math.floor(LOOKS.numbers / size)));
}

/** A place to look, as an elapsed time, and the gap between looks that would do there. */
interface Place {
  readonly elapsed: number;
  readonly width: number;
}

/** With the integral of sqrt|y''| over it. Equal shares of that make a polygon fit equally well everywhere. */
interface Stretch {
  readonly from: number;
  to: number;
  bend: number;
}

function totalBend(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, { bend }) => sum + bend, 0);
}

/**
 * Finds, along a run of `auto`, where an error can come and go between regular looks: where the solution bends
 * sharply, and after the start and the events. An exact linear flow crosses the transients there in one long step.
 */
export class Features implements Listener {
  private stretches: Stretch[] = [];
  private readonly starts = [0];
  /** The jumps of a position whose time depends on the state. Near one, two good runs differ by its whole height. */
  private readonly cliffs: number[] = [];
  /** At the end of the last step, and the middle and the mean slope of that. */
  private elapsed = 0;
  private state?: Float64Array;
  private middle = NaN;
  private readonly slope: Float64Array;
  private jumps = 0;

  constructor(private readonly system: System) {
    this.slope = new Float64Array(system.size);
  }

  allow(integrator: Integrator): number {
    const { jumps = [], elapsed } = integrator;
    const { system } = this;
    for (; this.jumps < jumps.length; this.jumps++) {
      const { before, state } = jumps[this.jumps];
      if (system.hybrid().inState && maxDistance(before, state, system.size) > 0) this.cliffs.push(elapsed);
    }
    this.state ??= integrator.state();
    return 1;
  }

  look(integrator: Integrator): void {
    const { elapsed, path } = integrator;
    if (path?.endsAtEvent) this.starts.push(elapsed);
    if (elapsed <= this.elapsed) return;
    const { slope } = this;
    const [before, state] = [this.state!, integrator.state()];
    let turn = 0;
    for (let i = 0; i < slope.length; i++) {
      const next = (state[i] - before[i]) / (elapsed - this.elapsed);
      turn = Math.max(turn, Math.abs(next - slope[i]));
      slope[i] = next;
    }
    const middle = (this.elapsed + elapsed) / 2;
    const bend = Math.sqrt(turn * (middle - this.middle));
    if (Number.isFinite(bend)) this.keep({ from: this.middle, to: middle, bend });
    [this.elapsed, this.state, this.middle] = [elapsed, state, middle];
  }

  /**
   * The elapsed times to look at besides the rising `regular` ones: as many as are affordable for the sharp
   * bends, and as many for the starts. With `step`, they are the ends of equal steps of that length.
   */
  missedBy(regular: readonly number[], step = 0): number[] {
    const most = affordableLooks(this.system);
    const end = Math.min(this.elapsed, regular[regular.length - 1]);
    const gap = end / regular.length;
    const isMissed = ({ elapsed, width }: Place): boolean => {
      const next = regular.findIndex((look) => look >= elapsed);
      // A look that waits for the end of a step comes up to a step late.
      return regular[next] - (regular[next - 1] ?? 0) > width + step * (1 + 1e-9);
    };
    const thinned = (places: readonly Place[]): number[] => {
      const missed = places.filter(isMissed);
      return evenlySpread(most, missed.length).map((at) => missed[at].elapsed);
    };
    const found = [this.inSharpBends(most), this.afterStarts(gap, Math.max(step, LADDER.least * end), most)]
      .flatMap(thinned)
      .map((elapsed) => (step > 0 ? Math.max(1, Math.round(elapsed / step)) * step : elapsed))
      .filter((elapsed) => elapsed < end && this.cliffs.every((cliff) => Math.abs(elapsed - cliff) > gap));
    return [...new Set(found)].sort((a, b) => a - b);
  }

  private keep(stretch: Stretch): void {
    if (this.stretches.push(stretch) <= 2 * KEPT_STRETCHES) return;
    const little = (2 * totalBend(this.stretches)) / KEPT_STRETCHES;
    const joined: Stretch[] = [];
    for (const next of this.stretches) {
      const last = joined.at(-1);
      if (last && last.bend + next.bend <= little) [last.to, last.bend] = [next.to, last.bend + next.bend];
      else joined.push(next);
    }
    this.stretches = joined;
  }

  private inSharpBends(count: number): Place[] {
    const least = (SHARP * totalBend(this.stretches)) / this.elapsed;
    const sharp = this.stretches.filter(({ from, to, bend }) => bend > least * (to - from));
    const share = totalBend(sharp) / count;
    const places: Place[] = [];
    let ahead = share / 2;
    for (const { from, to, bend } of sharp) {
      const pace = (to - from) / bend;
      for (; ahead < bend; ahead += share) places.push({ elapsed: from + ahead * pace, width: share * pace });
      ahead -= bend;
    }
    return places;
  }

  private afterStarts(gap: number, nearest: number, most: number): Place[] {
    const offsets: number[] = [];
    for (let offset = nearest; offset < LADDER.gaps * gap; offset *= LADDER.ratio) offsets.push(offset);
    const [first, ...events] = this.starts;
    const some = evenlySpread(Math.max(1, Math.floor(most / offsets.length) - 1), events.length);
    return [first, ...some.map((at) => events[at])].flatMap((start) =>
      offsets.map((offset) => ({ elapsed: start + offset, width: offset / 2 })),
    );
  }
}
