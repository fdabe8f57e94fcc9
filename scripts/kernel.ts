// `npm run kernel`: runs a task file as threads of examples/kernel, on an emulated processor.

import { type Command, defineCommand } from '../host/cli/command.ts';
import { THREAD_FILE, THREAD_OPTIONS, text } from '../host/cli/options.ts';
import { carryOut, parserFor } from '../host/cli/parser.ts';
import { readThreads, runThreads } from '../host/cli/threads.ts';
import { DEFAULT_RUN_DESIGN, designsWhere } from '../host/designs/index.ts';
import { describeProcessor } from '../host/operations/kernel/kernel.ts';
import { planKernel } from '../host/operations/kernel/plan.ts';
import { CORTEX_M0PLUS as processor } from './kernel/processor.ts';

const command = defineCommand({
  usage: '$0 <file>',
  summary: `Run periodic tasks as threads of examples/kernel, on ${describeProcessor(processor)}`,
  options: (parser) =>
    parser.positional('file', THREAD_FILE).options({
      ...THREAD_OPTIONS,
      design: {
        ...text("The dispatcher's list [default: none, which is the lean dispatcher]"),
        choices: designsWhere(({ options }) => options.includes('dispatcher')),
      },
    }),

  async prepare(args, work) {
    const threads = await readThreads(args, work);
    return { set: threads.set, processor, plan: planKernel(threads.set, processor, threads, work) };
  },

  run: (args, work, planned) =>
    runThreads(
      args,
      planned,
      { design: args.design ?? DEFAULT_RUN_DESIGN, lean: args.design === undefined },
      work,
    ),
});

// npm runs a script in the package's folder, but the user's paths start from where they are.
if (process.env.npm_lifecycle_event === 'kernel' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

await carryOut(
  parserFor([command as Command<object>], '--help lists the options.')
    .scriptName('npm run -s kernel --')
    .version(false),
);
