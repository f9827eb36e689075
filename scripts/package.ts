import { runScript } from './system';
import { buildVsix } from './vsix';

runScript(buildVsix);
