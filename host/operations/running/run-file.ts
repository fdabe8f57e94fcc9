import { parseTimeOption } from '../../input/quantity.ts';
import type { ReadOptions } from '../../input/sheet.ts';
import { readTasks } from '../../input/tasks.ts';
import { toTime } from '../../model/time.ts';
import { resolveHardware } from '../../toolchain/hardware.ts';
import { type ConnectOptions, withConnection } from '../connect.ts';
import { connectFor } from '../sizing.ts';
import { planRun, type RunPlan, type RunPlanOptions } from './plan.ts';
import { type RunOptions, type RunResult, run } from './run.ts';

export async function planRunFile(
  file: string,
  options: ReadOptions & Omit<RunPlanOptions, 'until'> & { until?: string | undefined },
): Promise<RunPlan> {
  const set = await readTasks(file, options);
  const until =
    options.until === undefined
      ? undefined
      : toTime(parseTimeOption(options.until, '--until', set.unit ?? null));
  return planRun(set, { ...options, until });
}

/** `edf run`: on the board that was named, or else on a virtual one sized to the set. */
export function runPlanned(
  plan: RunPlan,
  options: ConnectOptions & Pick<RunOptions, 'onEvent'>,
): Promise<RunResult> {
  const wanted = { ...options, design: 'live', releaseUnit: true } as const;
  resolveHardware(wanted);
  return withConnection(connectFor(plan.needs, wanted), (connection) => run(connection, plan, wanted));
}
