import {
  type Browser,
  type BrowserContextOptions,
  errors,
  type FrameLocator,
  type Locator,
  type Page,
} from 'playwright-core';
import { VSIX } from '../vsix';
import { openBrowser, PATIENCE_MILLISECONDS } from './browser';
import { type Server, type ServerOptions, startServer } from './server';

const ROWS_IN_SIGHT = 20;
const READY = '.explorer-folders-view .monaco-list-row';

/** A real VS Code with the packaged extension installed, driven as a user would. */
export class Workbench {
  private constructor(
    readonly page: Page,
    private readonly browser: Browser,
    private readonly server: Server,
  ) {}

  static async open(
    folder: string,
    settings?: ServerOptions['settings'],
    display?: BrowserContextOptions,
  ): Promise<Workbench> {
    const { browser, page } = await openBrowser(display);
    const server = await startServer({ vsix: VSIX, settings });
    await page.goto(server.address(folder));
    await page.locator(READY).first().waitFor();
    return new Workbench(page, browser, server);
  }

  /** The page of the preview in view. */
  get preview(): FrameLocator {
    return this.previewAt(0);
  }

  /** Of the previews in view, in the order in which they were opened. */
  previewAt(index: number): FrameLocator {
    return this.page
      .locator('iframe.webview.ready:visible')
      .nth(index)
      .contentFrame()
      .frameLocator('iframe#active-frame');
  }

  editor(name: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`);
  }

  async openFile(name: string): Promise<void> {
    await this.pick(name, name);
    await this.editor(name).waitFor();
    // The language, and with it the commands, arrive after the workbench.
    await this.page.locator('.statusbar-item[id="status.editor.mode"]', { hasText: 'Oscilla' }).waitFor();
  }

  async runCommand(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  /** Replaces the whole text in one edit. */
  async setText(name: string, text: string): Promise<void> {
    // In the middle, where no code lens is.
    await this.editor(name).click();
    await this.page.keyboard.press('ControlOrMeta+A');
    await this.page.keyboard.insertText(text);
  }

  /** Through the command, which first saves the window's state. */
  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.runCommand('Developer: Reload Window')]);
    await this.page.locator(READY).first().waitFor();
  }

  async close(): Promise<void> {
    await this.browser.close();
    this.server.stop();
  }

  private async untilReplaced(box: Locator, query: string, timeout: number): Promise<void> {
    const deadline = Date.now() + timeout;
    // A reload takes the box away while it is read.
    const stays = async (): Promise<boolean> =>
      (await box.isVisible()) && (await box.inputValue({ timeout })) === query;
    while (await stays().catch(() => false)) {
      if (Date.now() > deadline) throw new errors.TimeoutError(`The palette still shows "${query}".`);
      await this.page.waitForTimeout(20);
    }
  }

  /** Chooses a row of the palette. It does not refresh while open, so it is reopened until the row is there. */
  private async pick(query: string, label: string): Promise<void> {
    const { page } = this;
    // The whole label must match, and not only its highlighted part: "File: Save All Files" may stand above "File: Save".
    const hasText = new RegExp(`^${label.replace(/[^\w ]/g, '\\$&')}$`);
    const row = page.locator('.quick-input-list .monaco-list-row .label-name', { hasText }).first();
    const chosen = page.locator('.quick-input-list .monaco-list-row.focused .label-name', { hasText });
    const box = page.locator('.quick-input-widget .quick-input-box input');
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    for (let timeout = 3000; ; timeout += 2000) {
      try {
        await page.keyboard.press('F1');
        await box.fill(query, { timeout });
        await row.waitFor({ timeout });
        for (let moves = 0; moves < ROWS_IN_SIGHT && !(await chosen.isVisible()); moves++)
          await page.keyboard.press('ArrowDown');
        await chosen.waitFor({ timeout });
        await page.keyboard.press('Enter');
        // A list that is still being filtered ignores the key, and then the query stays.
        return await this.untilReplaced(box, query, timeout);
      } catch (error) {
        if (!(error instanceof errors.TimeoutError) || Date.now() > deadline) throw error;
        await page.keyboard.press('Escape');
      }
    }
  }
}
