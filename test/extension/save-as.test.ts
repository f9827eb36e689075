import { expect, test, vi } from 'vitest';
import { saveAs } from '../../src/extension/panels/save-as';

const { written } = vi.hoisted(() => ({ written: [] }));

vi.mock('vscode', () => ({
  workspace: {
    workspaceFolders: [],
    fs: { isWritableFileSystem: () => undefined, writeFile: (...file) => written.push(file) },
  },
  window: { showSaveDialog: ({ defaultUri }) => defaultUri ?? { path: '/chosen.svg' }, setStatusBarMessage() {} },
}));

test('an untitled file exports in a workspace that has no folders', async () => {
  await saveAs({ scheme: 'untitled', path: 'Untitled-1' }, 'solution', 'svg', () => 'bytes');
  expect(written).toEqual([[{ path: '/chosen.svg' }, 'bytes']]);
});
