import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { bundle } from '../../scripts/bundle';
import { isRemoteCommand, programAt, runOnDesktop } from '../../scripts/editor/desktop';
import { licenceNotices } from '../../scripts/licences';
import { readmeFor } from '../../scripts/vsix';
import { scratchFolder } from '../scratch';

const folder = scratchFolder();

test('every bundled library comes with its copyright and its permission, and so do the fonts', async () => {
  const notices = licenceNotices(await Promise.all(['cli', 'webview'].map((name) => bundle(name, folder))));
  const parts = notices.split(/^# (?=[@\w][\w./' -]*\n\n)/m).slice(1);
  expect(parts.length).toBeGreaterThan(5);
  for (const part of parts) expect(part).toMatch(/copyright[^]*permission/i);
  expect(parts.at(-1)).toMatch(/Khan Academy[^]*SIL OPEN FONT LICENSE Version 1\.1/);
});

test('the program of a macOS application is the one that it names', () => {
  const contents = path.join(folder, 'Visual Studio Code.app', 'Contents');
  mkdirSync(path.join(contents, 'MacOS'), { recursive: true });
  writeFileSync(path.join(contents, 'Info.plist'), '<key>CFBundleExecutable</key>\n\t<string>Code - New</string>');
  expect(programAt(path.join(contents, 'MacOS', 'Electron'))).toBe(path.join(contents, 'MacOS', 'Code - New'));
});

test('a path with spaces reaches the desktop as one argument', () => {
  const [script, heard] = ['a program.js', 'what it heard'].map((name) => path.join(folder, name));
  writeFileSync(script, "require('fs').writeFileSync(process.env.HEARD, process.argv[2])");
  runOnDesktop(process.execPath, [script, '--path=My Documents'], { HEARD: heard });
  expect(readFileSync(heard, 'utf8')).toBe('--path=My Documents');
});

test("a remote terminal's code is told from the desktop's", () => {
  const commands = ['/home/a/.vscode-server/cli/servers/Stable-1/server/bin/remote-cli/code', '/usr/bin/code'];
  expect(commands.map(isRemoteCommand)).toEqual([true, false]);
});

test('a package for the Marketplace points to its repository, and a local one holds its pictures', () => {
  const markdown = '![A](docs/preview.png) [B](docs/follow.md#charts) [C](https://example.org)';
  expect(readmeFor(markdown)).toMatch(/^!\[A\]\(data:image\/png;base64,\S+\) B \[C\]\(https/);
  expect(readmeFor(markdown, 'https://example.org/a/b.git')).toBe(
    '![A](https://example.org/a/b/raw/HEAD/docs/preview.png) [B](https://example.org/a/b/blob/HEAD/docs/follow.md#charts) [C](https://example.org)',
  );
  expect(() => readmeFor(markdown, 'git@example.org:a/b')).toThrow(/https/);
});
