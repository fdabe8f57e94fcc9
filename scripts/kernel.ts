// `npm run kernel`: runs a task file as threads of examples/kernel, on an emulated processor.

import { kernelCommand } from '../host/cli/commands/kernel.ts';
import { carryOut, parserFor } from '../host/cli/parser.ts';
import { CORTEX_M0PLUS } from './kernel/processor.ts';

// npm runs a script in the package's folder, but the user's paths start from where they are.
if (process.env.npm_lifecycle_event === 'kernel' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

await carryOut(
  parserFor([kernelCommand(CORTEX_M0PLUS)], '--help lists the options.')
    .scriptName('npm run -s kernel --')
    .version(false),
);
