import { parseArgs } from 'node:util';
import { runScript } from './system';
import { buildVsix } from './vsix';

runScript(async () => buildVsix(parseArgs({ options: { repository: { type: 'string' } } }).values.repository));
