import { streamOptional } from '../../base/output-file.ts';
import { DEFAULT_RUN_DESIGN, FIRST_RUN_DESIGN } from '../../designs/index.ts';
import type { TickEvent } from '../../model/periodic.ts';
import { defineCommand, exitCodeOf } from '../command.ts';
import {
  FEASIBLE_OPTION,
  HTML_OPTION,
  INPUT_OPTIONS,
  RUNNING_DESIGNS,
  TARGET_OPTIONS,
  TASK_FILE,
  text,
} from '../options.ts';
import { readingRequest, targetRequest } from '../requests.ts';
import { summaryLines } from '../terminal.ts';

export const runCommand = defineCommand({
  usage: 'run <file>',
  summary: 'Run periodic tasks, or jobs with arrival times, and check every event against the model',
  options: (parser) =>
    parser
      .positional('file', TASK_FILE)
      .options({
        until: text(
          "In the file's unit, or like 250ms [default: the last offset and two hyperperiods, cut to about 5,000 jobs]",
        ),
        'on-miss': {
          ...text('What becomes of a late job [default: continue]'),
          choices: ['continue', 'abort'],
        } as const,
        trace: text('Also write a trace that Perfetto opens'),
        ...FEASIBLE_OPTION,
        ...HTML_OPTION,
        ...TARGET_OPTIONS,
        ...INPUT_OPTIONS,
        design: {
          ...TARGET_OPTIONS.design,
          describe: `Only ${RUNNING_DESIGNS} [default: ${DEFAULT_RUN_DESIGN}; ${FIRST_RUN_DESIGN} with --hdl or a size, if it comes in that size]`,
        },
      })
      .example('$0 run examples/tasks.csv --html run.html', 'With a timeline')
      .example('$0 run tasks.csv --until 250ms --on-miss abort', 'Dropping late jobs'),

  async prepare(args, work) {
    const { planRunFile } = await import('../../operations/run/run-file.ts');
    const { file, until, onMiss } = args;
    return planRunFile(
      { file, reading: readingRequest(args), until, onMiss, target: targetRequest(args) },
      work,
    );
  },

  async run(args, work, { plan, target, reading }) {
    const { performOn } = await import('../../connection/session.ts');
    const { run } = await import('../../operations/run/run.ts');
    const { summariseRun } = await import('../../report/task-summaries.ts');
    const { runReport } = await import('../../report/html.ts');
    const { TimelineRecorder } = await import('../../report/timeline-recorder.ts');
    const { TraceWriter } = await import('../../report/trace.ts');

    const result = await streamOptional(args.html, (writePage) =>
      streamOptional(args.trace, async (writeTrace) => {
        const recorder = writePage && new TimelineRecorder(plan);
        const tracer = writeTrace && new TraceWriter(plan, writeTrace);
        const onTickEvent = (event: TickEvent): void => {
          recorder?.add(event);
          tracer?.add(event);
        };
        const ran = { ...(await performOn(target, run, { ...plan, onTickEvent }, work)), reading };
        tracer?.finish(ran);
        if (recorder) writePage(runReport(ran, recorder.finish(ran), args.file));
        return ran;
      }),
    );
    const exitCode = exitCodeOf(result.agrees, args.requireFeasible && result.verdict === 'unschedulable');
    return { json: result, lines: summaryLines(summariseRun(result)), exitCode };
  },
});
