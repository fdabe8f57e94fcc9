// Periodic tasks, or jobs with arrival times, from a table.
import Fraction from 'fraction.js';
import { InputError } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import type { OneOffTask, PeriodicTask } from '../../model/tasks.ts';
import { formatTime, toTime } from '../../model/time.ts';
import { USUAL_HEADER } from '../cells/vocabulary.ts';
import type { ReadOptions } from '../file/options.ts';
import type { Grid } from '../table/grid.ts';
import type { ReadTaskSet } from './reading.ts';
import { type Entry, Sheet } from './sheet.ts';

const ZERO = new Fraction(0);

/** An absolute deadline, counted from the release instead. */
function sinceRelease(sheet: Sheet, entry: Entry, deadline: Fraction): Fraction {
  const { offset = ZERO } = entry;
  if (deadline.gt(offset) || offset.n === 0n) return deadline.sub(offset);
  const option = sheet.columns.option(
    new Map(sheet.columns.of('deadline').map((column) => [column, 'relative_deadline'])),
  );
  throw new InputError(
    `the deadline ${formatTime(deadline)} is absolute, but not after the arrival at ${formatTime(offset)}`,
    {
      ...sheet.at(entry),
      advice: `If deadlines count from the arrival, say so in the header, or give ${option}`,
    },
  );
}

function activeOnly(sheet: Sheet, entries: Entry[]): Entry[] {
  const active = entries.filter((entry) => entry.active);
  if (active.length < entries.length)
    sheet.skipped.push(plural(entries.length - active.length, 'inactive row'));
  return active;
}

function periodicTasks(sheet: Sheet): Omit<ReadTaskSet, 'file' | 'unit'> {
  sheet.require(['wcet'], USUAL_HEADER.tasks);
  sheet.columns.drop('remaining');
  if (!sheet.columns.has('deadline')) sheet.assumed.push('deadline = period');
  const tasks = activeOnly(sheet, sheet.entries({})).map((entry): PeriodicTask => {
    const { name = `T${entry.number}`, deadline, offset, anchor, line } = entry;
    const wcet = toTime(sheet.timeOf(entry, 'wcet'));
    const period = toTime(sheet.timeOf(entry, 'period', 'rate'));
    const relative = deadline && anchor === 'absolute' ? sinceRelease(sheet, entry, deadline) : deadline;
    return {
      name,
      wcet,
      period,
      deadline: relative ? toTime(relative) : period,
      offset: offset ? toTime(offset) : 0,
      line,
    };
  });
  return {
    tasks,
    reading: sheet.reading('tasks', tasks.length, (anchor) => (anchor === 'absolute' ? anchor : 'release')),
  };
}

function oneOffJobs(sheet: Sheet): Omit<ReadTaskSet, 'file' | 'unit'> {
  sheet.require(['wcet', 'remaining'], USUAL_HEADER.arrivingJobs);
  // A job that is yet to arrive has all its work before it.
  const hasArrivals = sheet.columns.has('offset');
  if (hasArrivals) sheet.prefer('wcet', 'remaining');
  else sheet.prefer('remaining', 'wcet');
  if (!hasArrivals) sheet.assumed.push('arrival = 0');
  const tasks = activeOnly(sheet, sheet.entries({ name: 'id', offset: 'arrival' })).map(
    (entry): OneOffTask => {
      const deadline = sheet.timeOf(entry, 'deadline');
      return {
        name: entry.name ?? String(entry.number),
        wcet: toTime(sheet.timeOf(entry, 'wcet', 'remaining')),
        releases: [toTime(hasArrivals ? sheet.timeOf(entry, 'offset') : ZERO)],
        deadline: toTime(entry.anchor === 'relative' ? deadline : sinceRelease(sheet, entry, deadline)),
        line: entry.line,
      };
    },
  );
  return {
    tasks,
    reading: sheet.reading('jobs', tasks.length, (anchor) =>
      anchor === 'relative' ? 'arrival' : 'absolute',
    ),
  };
}

/** With `takesReadyJobs`, jobs without arrival times arrive at 0; otherwise they are refused. */
export function tasksFromGrid(grid: Grid, options: ReadOptions, takesReadyJobs: boolean): ReadTaskSet {
  const { file } = grid.source;
  const sheet = new Sheet(grid, false, options);
  const { columns } = sheet;
  if (!columns.isPeriodic) {
    const hasWork = columns.has('wcet') || columns.has('remaining');
    if (columns.has('offset')) sheet.require(['deadline'], USUAL_HEADER.arrivingJobs);
    else if (!columns.has('deadline') || !hasWork) sheet.require(['period'], USUAL_HEADER.tasks);
    else if (!takesReadyJobs || grid.settings?.now !== undefined)
      throw new InputError('has no column of periods or arrivals, so it holds jobs that are ready now', {
        file,
        advice: `Schedule it with: edf schedule ${file}`,
      });
  }
  const { tasks, reading } = columns.isPeriodic ? periodicTasks(sheet) : oneOffJobs(sheet);
  return { tasks, unit: sheet.unit, file, reading };
}
