// Jobs that are ready now, from a table.
import { checkNames } from '../../model/task-names.ts';
import type { Job } from '../../model/tasks.ts';
import { toTime } from '../../model/time.ts';
import { convert, parseQuantity } from '../cells/quantity.ts';
import { DELAY_ROLES, USUAL_HEADER } from '../cells/vocabulary.ts';
import type { Source } from '../file/source.ts';
import type { Grid } from '../table/grid.ts';
import type { ReadJobSet } from './reading.ts';
import { Sheet } from './sheet.ts';

export const periodicInstead = ({ error, file }: Source): Error =>
  error('holds periodic tasks, not jobs that are ready now', undefined, `Run it with: edf run ${file}`);

export function jobsFromGrid(grid: Grid): ReadJobSet {
  const { file, warn } = grid.source;
  const sheet = new Sheet(grid, true);
  const { columns } = sheet;
  // A snapshot of periodic tasks may list their periods beside what remains.
  if (columns.isPeriodic && !(columns.has('deadline') && columns.has('remaining')))
    throw periodicInstead(grid.source);
  columns.drop('period', 'rate', 'kind', ...DELAY_ROLES);
  sheet.require(['deadline'], USUAL_HEADER.readyJobs);
  sheet.require(['remaining', 'wcet'], USUAL_HEADER.readyJobs);
  sheet.prefer('remaining', 'wcet');
  const isNamed = columns.has('name');
  if (!isNamed) warn('has no id column, so the jobs are numbered from 1', grid.headerLine);

  const jobs = sheet.entries({ name: 'id', wcet: 'remaining', offset: 'arrival' }).map((entry): Job => {
    const { name = isNamed ? '' : String(entry.number), offset: arrival, anchor, active, line } = entry;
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
  const ids = jobs.map(({ id, line }) => ({ name: id, line }));
  checkNames(ids, 'id', file);
  const written = grid.settings?.now;
  const now = written && convert(parseQuantity(written, 'now', { file }), sheet.unit, 'now', { file });
  const start = columns.has('offset') ? 'arrival' : 'now';
  const reading = sheet.reading('jobs', jobs.length, start);
  return { jobs, unit: sheet.unit, file, reading, ...(now && { now: toTime(now) }) };
}
