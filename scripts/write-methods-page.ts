import { writeFile } from 'node:fs/promises';
import { METHODS_PAGE, methodsPage } from './methods-page';
import { runScript } from './system';

runScript(async () => writeFile(METHODS_PAGE, await methodsPage()));
