import type { Failure } from './integrator';

/** A run is given up when this many attempts, or events, cover less than the given part of the time. */
const STUCK = { attempts: 50_000, ofElapsed: 1e-8 };
const CHATTERING = { events: 20_000, ofRemaining: 1e-5 };

/** Events at one instant, beside those that the conditions could each have once. */
const MOST_AT_ONCE = 1000;

/** Notices a run that would never end. */
export class Watchdog {
  private attempts = { count: 0, elapsed: 0 };
  private events = { count: 0, elapsed: 0, covered: Infinity };
  private instant = { count: 0, elapsed: 0 };

  constructor(
    private readonly duration: number,
    private readonly conditions: number,
  ) {}

  afterAttempts(elapsed: number, count: number): Failure | undefined {
    if ((this.attempts.count += count) < STUCK.attempts) return undefined;
    const covered = elapsed - this.attempts.elapsed;
    this.attempts = { count: 0, elapsed };
    return covered <= STUCK.ofElapsed * elapsed ? 'step-collapsed' : undefined;
  }

  afterEvent(elapsed: number): Failure | undefined {
    const { instant, events } = this;
    if (elapsed - instant.elapsed > 1e3 * Number.EPSILON * elapsed) this.instant = { count: 0, elapsed };
    else if (++instant.count > MOST_AT_ONCE + 4 * this.conditions) return 'endless-events';
    if (++events.count < CHATTERING.events + 16 * this.conditions) return undefined;
    const covered = elapsed - events.elapsed;
    this.events = { count: 0, elapsed, covered };
    const isQuickening = covered < events.covered && covered < elapsed / 2;
    return isQuickening && covered < CHATTERING.ofRemaining * (this.duration - elapsed) ? 'chattering' : undefined;
  }
}
