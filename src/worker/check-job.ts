import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Overrides } from '../language/settings';
import { Driver } from '../solve/driver';
import type { RemoteCheck, StartCheck } from '../solve/estimate/beside';
import type { Effort } from '../solve/estimate/effort';
import { type Checked, independentRun } from '../solve/estimate/second-run';
import { prepare } from '../solve/prepare';
import type { ToWorker, WorkerData } from './messages';

// A run keeps its thread busy, so it and its check talk through shared memory.

const Flag = { known: 0, heartbeat: 1, done: 2 } as const;
const Slot = { mostCost: 0, fraction: 1, firstTime: 2 } as const;
const MOST_CHECKPOINTS = 1024;

const POLL_MILLISECONDS = 4;
/** A thread that is silent for this long has died, and the run checks itself. */
const LOST_MILLISECONDS = 5000;

interface Source {
  readonly text: string;
  readonly overrides?: Overrides;
}

interface Order extends Source {
  readonly effort: Effort;
  readonly flags: Int32Array;
  readonly numbers: Float64Array;
  readonly port: MessagePort;
}

/** The job: solves a file again, and lands on the times that its run passes on. */
export function checkRun({ text, overrides, effort, flags, numbers, port }: Order): void {
  const due = (index: number): number => {
    for (let known; (known = Atomics.load(flags, Flag.known)) <= index;) Atomics.wait(flags, Flag.known, known);
    return numbers[Slot.firstTime + index];
  };
  try {
    const driver = new Driver(prepare(text, overrides).plan!, ({ fraction }) => {
      numbers[Slot.fraction] = fraction;
      Atomics.add(flags, Flag.heartbeat, 1);
    });
    port.postMessage(independentRun(driver, { ...effort, due, mostCost: () => numbers[Slot.mostCost] }));
  } finally {
    Atomics.store(flags, Flag.done, 1);
    Atomics.notify(flags, Flag.done);
  }
}

function remoteCheck(thread: Worker, source: Source, effort: Effort): RemoteCheck {
  const flags = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Flag).length));
  const numbers = new Float64Array(new SharedArrayBuffer(8 * (Slot.firstTime + MOST_CHECKPOINTS))).fill(Infinity);
  numbers[Slot.fraction] = 0;
  const { port1, port2: port } = new MessageChannel();
  const input: Order = { ...source, effort, flags, numbers, port };
  thread.postMessage({ job: 'checkRun', input } satisfies ToWorker, [port]);
  const add = (elapsed: number): void => {
    numbers[Slot.firstTime + flags[Flag.known]] = elapsed;
    Atomics.add(flags, Flag.known, 1);
    Atomics.notify(flags, Flag.known);
  };
  return {
    add,
    result(mostCost, meanwhile) {
      numbers[Slot.mostCost] = mostCost;
      add(Infinity);
      let heard = { beat: -1, at: 0 };
      while (Atomics.wait(flags, Flag.done, 0, POLL_MILLISECONDS) === 'timed-out') {
        const beat = Atomics.load(flags, Flag.heartbeat);
        if (beat !== heard.beat) heard = { beat, at: performance.now() };
        if (performance.now() > heard.at + LOST_MILLISECONDS) return undefined;
        meanwhile(numbers[Slot.fraction]);
      }
      return receiveMessageOnPort(port1)?.message as Checked | undefined;
    },
    stop() {
      port1.close();
      void thread.terminate();
    },
  };
}

/** Checks a file's run in a new thread of a script that serves `checkRun`, if there is a core for it. */
export function checkingBeside(script: string, source: Source): StartCheck {
  return (effort) => {
    if (availableParallelism() < 2) return undefined;
    const workerData: WorkerData = { cancelFlag: new Int32Array(new SharedArrayBuffer(4)) };
    try {
      const thread = new Worker(script, { workerData });
      thread.on('error', () => {}).unref();
      return remoteCheck(thread, source, effort);
    } catch {
      return undefined;
    }
  };
}
