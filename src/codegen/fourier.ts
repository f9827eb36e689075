import { fourierTransform, type Transform } from '../numerics/fourier';
import { type FourierTask, passesOf } from '../numerics/fourier-plan';
import { remember } from '../numerics/memo';
import { Arena } from './arena';
import { Recent } from './recent';
import { compilePasses } from './wasm/fourier-code';
import type { Compiled } from './wasm/function';
import { threadHeap } from './wasm/heap';

/** A butterfly of radix 8 fits into the sixteen vector registers of x86. */
const TWOS_AT_ONCE = 3;

const compiled = new Recent<string, Compiled | undefined>(48);
const transforms = new Recent<string, Transform>(16);

/** The task as a function of the addresses of its input and its output, or nothing if the heap has no room. */
export function compileFourier(task: FourierTask): Compiled | undefined {
  return threadHeap() && remember(compiled, JSON.stringify(task), () => compilePasses(passesOf(task, TWOS_AT_ONCE)));
}

/** As `fourierTransform`, in SIMD. All callers of one size share its arrays, so each must fill all of the input. */
export function fastFourierTransform(size: number, period = size): Transform {
  return remember(transforms, `${size} ${period}`, () => {
    const arena = new Arena();
    const [input, output] = [arena.addressable(2 * size), arena.addressable(2 * size)];
    const transform = compileFourier({ kind: 'partial', size, period });
    if (!transform || !input || !output) return fourierTransform(size, period);
    return { input, output, run: () => void transform(input.byteOffset, output.byteOffset) };
  });
}
