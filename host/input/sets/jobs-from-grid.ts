// Jobs that are ready now, from a table.
import { InputError } from '../../base/errors.ts';
import { checkNames } from '../../model/task-names.ts';
import type { Job } from '../../model/tasks.ts';
import { toTime } from '../../model/time.ts';
import { convert, parseQuantity } from '../cells/quantity.ts';
import { USUAL_HEADER } from '../cells/vocabulary.ts';
import type { ReadOptions } from '../file/options.ts';
import type { Grid } from '../table/grid.ts';
import type { ReadJobSet } from './reading.ts';
import { Sheet } from './sheet.ts';

export function periodicInstead(file: string): InputError {
  return new InputError('holds periodic tasks, not jobs that are ready now', {
    file,
    advice: `Run it with: edf run ${file}`,
  });
}

export function jobsFromGrid(grid: Grid, options: ReadOptions): ReadJobSet {
  const { file, warn } = grid.source;
  const sheet = new Sheet(grid, true, options);
  const { columns } = sheet;
  // A snapshot of periodic tasks may list their periods beside what remains.
  if (columns.isPeriodic && !(columns.has('deadline') && columns.has('remaining')))
    throw periodicInstead(file);
  columns.drop('period', 'rate');
  sheet.require(['deadline'], USUAL_HEADER.readyJobs);
  sheet.require(['remaining', 'wcet'], USUAL_HEADER.readyJobs);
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
