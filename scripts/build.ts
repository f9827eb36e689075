import { buildAll } from './bundle';
import { runScript } from './system';

runScript(buildAll);
