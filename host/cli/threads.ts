// What `edf kernel` shares with `npm run kernel`, which has an emulated processor.
import type Fraction from 'fraction.js';
import type { ArgumentsCamelCase, InferredOptionTypes } from 'yargs';
import { InputError } from '../base/errors.ts';
import { streamOptional } from '../base/output-file.ts';
import type { WorkOptions } from '../base/work.ts';
import { convert, parseQuantity, parseTimeOption } from '../input/cells/quantity.ts';
import { readTasks } from '../input/read-tasks.ts';
import type { ReadTaskSet } from '../input/sets/reading.ts';
import type { TimeUnit } from '../model/time.ts';
import { type Processor, runKernel, type Scheduling } from '../operations/kernel/kernel.ts';
import type { KernelPlan } from '../operations/kernel/plan.ts';
import { checkedResultOf, resultOf } from '../operations/kernel/result.ts';
import { kernelPage, summariseKernel } from '../report/kernel.ts';
import { type Answer, exitCodeOf } from './command.ts';
import type { THREAD_OPTIONS } from './options.ts';
import { readingRequest } from './requests.ts';
import { summaryLines } from './terminal.ts';

type Arguments = ArgumentsCamelCase<InferredOptionTypes<typeof THREAD_OPTIONS> & { file: string }>;

/** In the file's unit. A bare number is in `bare`, whatever the file has. */
function parseUntil(typed: string, unit: TimeUnit, bare: TimeUnit, { onWarning }: WorkOptions): Fraction {
  const quantity = parseQuantity(typed, '--until');
  if (quantity.unit) return parseTimeOption(typed, '--until', unit);
  if (unit !== bare)
    onWarning?.(`--until ${typed} is taken as ${typed}${bare}, although the file is in ${unit}`);
  return convert({ ...quantity, unit: bare }, unit, '--until');
}

export async function readThreads(
  args: Arguments,
  work: WorkOptions,
): Promise<{ set: ReadTaskSet; until: Fraction; runaway: string | undefined }> {
  if (args.timers && args.scheduler !== 'software')
    throw new InputError('--timers needs --scheduler software');
  const set = await readTasks(args.file, { ...readingRequest(args), onWarning: work.onWarning });
  return {
    set,
    until: parseUntil(args.until, set.unit ?? 'us', args.unit ?? 'us', work),
    runaway: args.runaway,
  };
}

export async function runThreads(
  { scheduler, timers, html, requireFeasible }: Arguments,
  { set, plan, processor }: { set: ReadTaskSet; plan: KernelPlan; processor: Processor },
  form: Pick<Scheduling, 'design' | 'lean'>,
  work: WorkOptions,
): Promise<Answer> {
  const result = await streamOptional(html, async (writePage) => {
    const how = { ...form, scheduler, timers, keepsLanes: writePage !== undefined };
    const outcome = await runKernel(plan, processor, how, work);
    const figures = resultOf(set, outcome.plan, how, outcome);
    const whole = outcome.run.checked ? checkedResultOf(figures, outcome.plan, outcome.run) : figures;
    writePage?.(kernelPage(outcome.plan, whole, outcome.run));
    return whole;
  });
  const isChecked = 'agrees' in result;
  if (isChecked && result.traceLost)
    work.onWarning?.(
      'the trace was cut short, so only its start is checked; a build with a higher --baud drains it faster',
    );
  const isInfeasible = result.firstMiss !== null || result.verdict === 'unschedulable';
  const exitCode = exitCodeOf(!isChecked || result.agrees, requireFeasible && isInfeasible);
  return { json: result, lines: summaryLines(summariseKernel(plan, result)), exitCode };
}
