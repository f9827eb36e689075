import { previewJobs } from '../../src/worker/preview-job';

/** The newest update of each type that a preview of this text reports. */
export function shown(text, { viewSettings = {}, moves = [], role = 'full' } = {}) {
  const page = {};
  const question = { role, viewSettings: { tab: 'overview', ...viewSettings } };
  const show = (update) => (page[update.type] = update);
  let isUndrawn = false;
  previewJobs.preview(
    { text, moves, ...question },
    {
      report({ updates, solved, isBare }) {
        updates.forEach(show);
        page.solved = solved ?? page.solved;
        isUndrawn ||= isBare;
      },
      throwIfCancelled() {},
    },
  );
  // As the extension does when auto has solved again.
  if (isUndrawn) previewJobs.look({ ...page.solved, ...question }, { report: show, throwIfCancelled() {} });
  return page;
}

export const spring = (more = 'time: 0 .. 10') => `w = 2\nq'' + w^2 q = 0\nq(0) = 1\nq'(0) = 0\n${more}\n`;
