import { InputError } from '../base/errors.ts';
import { checkNames } from '../model/task-names.ts';
import type { Job, JobSet } from '../model/tasks.ts';
import { toTime } from '../model/time.ts';
import { convert, parseQuantity } from './cells/quantity.ts';
import { contentOf } from './content.ts';
import type { ReadOptions } from './file/options.ts';
import { readBytes } from './file/text-file.ts';
import { withWarnings } from './file/warnings.ts';
import type { Reading } from './sets/reading.ts';
import { Sheet } from './sets/sheet.ts';
import type { Grid } from './table/grid.ts';

export type ReadJobSet = JobSet & { reading: Reading };

const USUAL_HEADER = 'id,deadline,remaining';

function periodicInstead(file: string): InputError {
  return new InputError('holds periodic tasks, not jobs that are ready now', {
    file,
    advice: `Run it with: edf run ${file}`,
  });
}

function jobsFromGrid(grid: Grid, options: ReadOptions): ReadJobSet {
  const { file, warn } = grid.source;
  const sheet = new Sheet(grid, true, options);
  const { columns } = sheet;
  // A snapshot of periodic tasks may list their periods beside what remains.
  if (columns.isPeriodic && !(columns.has('deadline') && columns.has('remaining')))
    throw periodicInstead(file);
  columns.drop('period', 'rate');
  sheet.require(['deadline'], USUAL_HEADER);
  sheet.require(['remaining', 'wcet'], USUAL_HEADER);
  sheet.prefer('remaining', 'wcet');
  if (!columns.has('name')) warn('has no id column, so the jobs are numbered from 1', grid.headerLine);

  const jobs = sheet.entries({ name: 'id', wcet: 'remaining', offset: 'arrival' }).map((entry): Job => {
    const { name = String(entry.number), offset: arrival, anchor, active, line } = entry;
    const deadline = sheet.timeOf(entry, 'deadline');
    return {
      id: name,
      deadline: toTime(anchor === 'relative' && arrival ? deadline.add(arrival) : deadline),
      remaining: toTime(sheet.timeOf(entry, 'remaining', 'wcet')),
      active,
      line,
      ...(arrival && { arrival: toTime(arrival) }),
      ...(anchor === 'relative' && !arrival && { fromNow: true }),
    };
  });
  checkNames(
    jobs.map(({ id, line }) => ({ name: id, line })),
    'id',
    file,
  );
  const written = grid.settings?.now;
  const now = written && convert(parseQuantity(written, 'now', { file }), sheet.unit, 'now', { file });
  const start = columns.has('offset') ? 'arrival' : 'now';
  const reading = sheet.reading('jobs', jobs.length, (anchor) =>
    anchor === 'relative' ? start : 'absolute',
  );
  return { jobs, unit: sheet.unit, file, reading, ...(now && { now: toTime(now) }) };
}

export function parseJobs(bytes: Buffer, file: string, options: ReadOptions = {}): Promise<ReadJobSet> {
  return withWarnings(file, options.onWarning, async (source) => {
    const content = await contentOf(bytes, source, options);
    if ('readTasks' in content) throw periodicInstead(file);
    return jobsFromGrid(content, options);
  });
}

/** Reads jobs (`id,deadline,remaining[,active]`) from a table in any format. */
export async function readJobs(file: string, options: ReadOptions = {}): Promise<ReadJobSet> {
  return parseJobs(await readBytes(file), file, options);
}
