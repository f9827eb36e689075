import { book } from './papers/book';
import { conte } from './papers/conte';
import { elgindy } from './papers/elgindy';
import { periods } from './papers/periods';
import { phase } from './papers/phase';
import { reasons } from './papers/reasons';
import { stability } from './papers/stability';
import { tsitouras } from './papers/tsitouras';
import { wangIserlesWu } from './papers/wang-iserles-wu';
import { wangMengFang } from './papers/wang-meng-fang';
import type { Part } from './table';

/** By the name that the command takes. */
export const PARTS: Readonly<Record<string, Part>> = {
  'wang-iserles-wu': wangIserlesWu,
  'wang-meng-fang': wangMengFang,
  tsitouras,
  conte,
  elgindy,
  book,
  periods,
  stability,
  phase,
  reasons,
};
