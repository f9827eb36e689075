import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** In a browser, pages that open at the same moment replace each other's service worker, and a request may be lost. */
const RETRY_LOADING = `
  let retries = 0;
  addEventListener('error', ({ target }) => {
    if (!target.matches?.('script, link') || ++retries > 10) return;
    const { nonce, src, rel, href } = target;
    const again = Object.assign(document.createElement(target.tagName), src ? { nonce, src } : { rel, href });
    setTimeout(() => target.replaceWith(again), 200 * retries);
  }, true);`;

/** The same empty page for every file: whatever comes from the user arrives later, in messages. */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri, bundle: 'webview' | 'methods'): void {
  const address = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(extensionUri, file)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
    // KaTeX sets style attributes.
    "style-src-attr 'unsafe-inline'",
    "base-uri 'none'",
  ].join('; ');
  const localResourceRoots = [vscode.Uri.joinPath(extensionUri, 'dist')];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Oscilla preview</title>
    <script nonce="${nonce}">${RETRY_LOADING}</script>
    <link rel="stylesheet" href="${address(`dist/${bundle}.css`)}">
  </head>
  <body>
    <script nonce="${nonce}" src="${address(`dist/${bundle}.js`)}"></script>
  </body>
</html>`;
}
