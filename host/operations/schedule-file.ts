import { readJobs } from '../input/jobs.ts';
import { parseTimeOption } from '../input/quantity.ts';
import type { ReadOptions } from '../input/sheet.ts';
import { toTime } from '../model/time.ts';
import { resolveHardware } from '../toolchain/hardware.ts';
import { type ConnectOptions, withConnection } from './connect.ts';
import { needsOf, type ScheduleResult, scaleJobs, schedule } from './schedule.ts';
import { connectFor } from './sizing.ts';

/** `edf schedule`: reads the file first, so that a virtual board can be sized to it. */
export async function scheduleFile(
  file: string,
  options: ConnectOptions & ReadOptions & { now?: string | undefined },
): Promise<ScheduleResult> {
  const { design } = resolveHardware(options);
  const set = await readJobs(file, options);
  const jobs = scaleJobs(set, toTime(parseTimeOption(options.now ?? '0', '--now', set.unit ?? null)));
  return withConnection(connectFor(needsOf(jobs, design), options), (connection) =>
    schedule(connection, jobs),
  );
}
