import type Fraction from 'fraction.js';
import { InputError } from '../../base/errors.ts';
import { streamOptional } from '../../base/output-file.ts';
import type { WorkOptions } from '../../base/work.ts';
import { DEFAULT_RUN_DESIGN, designsWhere } from '../../designs/index.ts';
import { convert, parseQuantity, parseTimeOption } from '../../input/cells/quantity.ts';
import { readTasks } from '../../input/read-tasks.ts';
import type { TimeUnit } from '../../model/time.ts';
import { describeProcessor, type Processor, runKernel, TIMERS } from '../../operations/kernel/kernel.ts';
import { planKernel } from '../../operations/kernel/plan.ts';
import { resultOf } from '../../operations/kernel/result.ts';
import { kernelPage, summariseKernel } from '../../report/kernel.ts';
import { type Command, defineCommand, exitCodeOf } from '../command.ts';
import { FEASIBLE_OPTION, HTML_OPTION, INPUT_OPTIONS, TASK_FILE, text } from '../options.ts';
import { readingRequest } from '../requests.ts';
import { summaryLines } from '../terminal.ts';

/** In the file's unit. A bare number is in `bare`, whatever the file has. */
function parseUntil(typed: string, unit: TimeUnit, bare: TimeUnit, { onWarning }: WorkOptions): Fraction {
  const quantity = parseQuantity(typed, '--until');
  if (quantity.unit) return parseTimeOption(typed, '--until', unit);
  if (unit !== bare)
    onWarning?.(`--until ${typed} is taken as ${typed}${bare}, although the file is in ${unit}`);
  return convert({ ...quantity, unit: bare }, unit, '--until');
}

/** `npm run kernel` is this command, on its emulated processor. */
export function kernelCommand(processor: Processor): Command<object> {
  return defineCommand({
    usage: '$0 <file>',
    summary: `Run periodic tasks as threads of examples/kernel, on ${describeProcessor(processor)}`,
    options: (parser) =>
      parser.positional('file', { ...TASK_FILE, describe: 'Periodic tasks, as for `edf run`' }).options({
        until: { ...text('In microseconds, or like 250ms'), demandOption: true },
        scheduler: {
          ...text('The dispatcher, or the same in C'),
          choices: ['hardware', 'software'],
          default: 'hardware',
        },
        timers: { ...text('Only this software scheduler [default: the better of both]'), choices: TIMERS },
        design: {
          ...text("The dispatcher's list [default: none, which is the lean dispatcher]"),
          choices: designsWhere(({ options }) => options.includes('dispatcher')),
        },
        runaway: text('This task never ends its job'),
        ...FEASIBLE_OPTION,
        ...HTML_OPTION,
        ...INPUT_OPTIONS,
        unit: { ...INPUT_OPTIONS.unit, describe: `${INPUT_OPTIONS.unit.describe} [default: us]` },
      } as const),

    async prepare(args, work) {
      const { file, scheduler, timers, runaway } = args;
      if (timers && scheduler !== 'software') throw new InputError('--timers needs --scheduler software');
      const set = await readTasks(file, { ...readingRequest(args), onWarning: work.onWarning });
      const until = parseUntil(args.until, set.unit ?? 'us', args.unit ?? 'us', work);
      return { set, plan: planKernel(set, processor, { until, runaway }, work) };
    },

    async run(args, work, { set, plan }) {
      const { scheduler, design = DEFAULT_RUN_DESIGN, timers } = args;
      const lean = args.design === undefined;
      const result = await streamOptional(args.html, async (writePage) => {
        const how = { scheduler, design, lean, timers, keepsLanes: writePage !== undefined };
        const outcome = await runKernel(plan, processor, how, work);
        const figures = resultOf(set, outcome.plan, how, outcome);
        writePage?.(kernelPage(set, outcome.plan, figures, outcome.run.lanes));
        return figures;
      });
      const exitCode = exitCodeOf(true, args.requireFeasible && result.firstMiss !== null);
      return { json: result, lines: summaryLines(summariseKernel(plan, result)), exitCode };
    },
  }) as Command<object>;
}
