import { defineCommand, exitCodeOf } from '../command.ts';
import { FEASIBLE_OPTION, flag, INPUT_OPTIONS, TASK_FILE, wholeNumber } from '../options.ts';
import { readingRequest } from '../requests.ts';
import { summaryLines } from '../terminal.ts';

export const checkCommand = defineCommand({
  usage: 'check <file>',
  summary: 'Give the verdict on a task set from the model alone, with no hardware',
  options: (parser) =>
    parser
      .positional('file', TASK_FILE)
      .options({
        'max-jobs': wholeNumber(
          'max-jobs',
          'Jobs to go through where analysis cannot decide [default: 500000]',
        ),
        margins: flag('Give the worst responses and the room for growth, however large the set'),
        ...FEASIBLE_OPTION,
        ...INPUT_OPTIONS,
      })
      .example('$0 check examples/tasks.csv', 'Is it schedulable?')
      .example('$0 check tasks.xlsx --processor 1 --require-feasible', 'One processor of several, in CI'),

  async prepare(args, work) {
    const { planCheckFile } = await import('../../operations/check.ts');
    const { file, maxJobs, margins = 'if-quick' } = args;
    return planCheckFile({ file, reading: readingRequest(args), maxJobs, margins } as const, work);
  },

  async run(args, work, plan) {
    const { finishCheck } = await import('../../operations/check.ts');
    const { summariseCheck } = await import('../../report/task-summaries.ts');
    const result = await finishCheck(plan, work);
    const exitCode = exitCodeOf(true, args.requireFeasible && result.verdict === 'unschedulable');
    return { json: result, lines: summaryLines(summariseCheck(result)), exitCode };
  },
});
