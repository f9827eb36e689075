import type { PreviewUpdate, ToPage } from '../../worker/page-messages';

/** Posts to a page, and keeps the newest message of each type for the next page, since VS Code discards a hidden one. */
export class Outbox {
  private readonly own = new Map<ToPage['type'], ToPage>();
  private readonly pinned = new Map<ToPage['type'], ToPage>();
  private pageIsReady = false;

  constructor(private readonly send: (messages: ToPage[]) => void) {}

  post(updates: readonly PreviewUpdate[], runNumber: number, isPinned = false): void {
    const messages = updates.map((update) => ({ ...update, runNumber, isPinned }));
    for (const message of messages) {
      if (message.type === 'pin') this.pinned.clear();
      (isPinned ? this.pinned : this.own).set(message.type, message);
    }
    if (this.pageIsReady && messages.length > 0) this.send(messages);
  }

  newest<Type extends ToPage['type']>(type: Type): Extract<ToPage, { type: Type }> | undefined {
    return this.own.get(type) as Extract<ToPage, { type: Type }> | undefined;
  }

  welcome(first: PreviewUpdate): void {
    this.pageIsReady = true;
    this.send([{ ...first, runNumber: 0 }, ...this.own.values(), ...this.pinned.values()]);
  }
}
