import * as vscode from 'vscode';
import type { FileContents } from '../../language/settings';
import type { Choices } from '../../worker/methods-messages';
import type { MethodsServices } from './panel';

type Workers = MethodsServices['workers'];

function itemOf({
  name,
  order,
  family,
  use,
}: {
  name: string;
  order?: number;
  family: string;
  use: string;
}): vscode.QuickPickItem {
  return { label: name, description: order === undefined ? family : `order ${order} · ${family}`, detail: use };
}

/** The methods to compare. They are left to the file if it has errors, or if its own choice is kept. */
export async function pickContestants(
  workers: Workers,
  { text, files }: FileContents,
  chosen?: readonly string[],
): Promise<Choices | undefined> {
  const candidates = await workers.submit('compareOffer', { text, overrides: { files }, chosen });
  if ('errors' in candidates) return { methods: chosen };
  const items = candidates.map((candidate) => ({ ...itemOf(candidate), picked: candidate.isChosen }));
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Compare Methods',
    placeHolder: 'These methods fit the problem. For other parameters, write them after compare: in the file.',
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!picked?.length) return undefined;
  const isUnchanged = items.every((item) => item.picked === picked.includes(item));
  return { methods: isUnchanged ? chosen : items.filter((item) => picked.includes(item)).map(({ label }) => label) };
}

/** One method, from the list or typed with its parameters. */
export async function pickMethod(
  workers: Workers,
  title: string,
  contents: FileContents,
  offset?: number,
): Promise<Choices | undefined> {
  const choices = await workers.submit('methodChoices', { ...contents, offset });
  const items = choices.map(itemOf);
  const picker = vscode.window.createQuickPick();
  Object.assign(picker, {
    title,
    items,
    matchOnDescription: true,
    placeholder: 'Choose a method, or type one such as tfc(k=4, r=2)',
  });
  picker.onDidChangeValue((value) => {
    const isCall = /\(.*\)\s*$/.test(value) && items.every(({ label }) => label !== value.trim());
    if (isCall) picker.items = [{ label: value.trim(), alwaysShow: true }];
    else if (picker.items.length !== items.length) picker.items = items;
  });
  const method = await new Promise<string | undefined>((resolve) => {
    picker.onDidAccept(() => picker.selectedItems[0] && resolve(picker.selectedItems[0].label));
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  });
  picker.dispose();
  return method === undefined
    ? undefined
    : { method, followsFile: choices.some(({ name, isInUse }) => isInUse && name === method) };
}
