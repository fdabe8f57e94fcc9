// Periodic tasks, or jobs with arrival times, from a table.
import Fraction from 'fraction.js';
import { plural } from '../../base/text.ts';
import type { OneOffTask, PeriodicTask } from '../../model/tasks.ts';
import { formatTime, toTime } from '../../model/time.ts';
import { SPORADIC, UNPREEMPTED } from '../cells/remarks.ts';
import { USUAL_HEADER } from '../cells/vocabulary.ts';
import type { Grid } from '../table/grid.ts';
import { delaysOf, kindOf } from './delays.ts';
import type { ReadTaskSet } from './reading.ts';
import { type Entry, Sheet } from './sheet.ts';

const READY = 'has no column of periods or arrivals, so it holds jobs that are ready now';
const ZERO = new Fraction(0);

/** An absolute deadline, counted from the release instead. */
function sinceRelease(sheet: Sheet, entry: Entry, deadline: Fraction): Fraction {
  const { offset = ZERO } = entry;
  if (deadline.gt(offset) || offset.n === 0n) return deadline.sub(offset);
  const option = sheet.columns.option(sheet.columns.of('deadline'), () => 'relative_deadline');
  const cause = `the deadline ${formatTime(deadline)} is absolute, but not after the arrival at ${formatTime(offset)}`;
  const advice = `If deadlines count from the arrival, say so in the header, or give ${option}`;
  throw sheet.grid.source.error(cause, entry.line, advice);
}

function activeOnly(sheet: Sheet, entries: Entry[]): Entry[] {
  const active = entries.filter((entry) => entry.active);
  if (active.length < entries.length)
    sheet.skipped.push(plural(entries.length - active.length, 'inactive row'));
  return active;
}

function periodicTasks(sheet: Sheet): PeriodicTask[] {
  sheet.require(['wcet'], USUAL_HEADER.tasks);
  sheet.columns.drop('remaining');
  if (!sheet.columns.has('deadline')) sheet.assumed.push('deadline = period');
  const tasks = activeOnly(sheet, sheet.entries({})).map((entry): PeriodicTask => {
    const { name = `T${entry.number}`, deadline, offset, anchor, line } = entry;
    const wcet = toTime(sheet.timeOf(entry, 'wcet'));
    const period = toTime(sheet.timeOf(entry, 'period', 'rate'));
    const relative = deadline && anchor === 'absolute' ? sinceRelease(sheet, entry, deadline) : deadline;
    const timing = { deadline: relative ? toTime(relative) : period, offset: offset ? toTime(offset) : 0 };
    return { name, wcet, period, ...timing, ...delaysOf(sheet, entry), line };
  });
  const sporadic = tasks.filter((task) => task.sporadic).length;
  const sections = tasks.flatMap((task) => task.sections ?? []);
  // That matters only where offsets keep tasks apart.
  const { source } = sheet.grid;
  const isUnmarked =
    sporadic === 0 && !sheet.columns.has('kind') && new Set(tasks.map(({ offset }) => offset)).size > 1;
  if (isUnmarked && SPORADIC.test(source.text ?? tasks.map(({ name }) => name).join()))
    source.leaveOut('sporadic', 'the file says so, but not in a column that tells of which tasks');
  if (sporadic > 0) sheet.assumed.push(plural(sporadic, 'sporadic task'));
  if (sections.some(({ resource }) => resource)) sheet.assumed.push('locks under the stack resource policy');
  if (sections.some(({ resource }) => !resource)) sheet.assumed.push('sections that cannot be preempted');
  return tasks;
}

function oneOffJobs(sheet: Sheet): OneOffTask[] {
  sheet.require(['wcet', 'remaining'], USUAL_HEADER.arrivingJobs);
  sheet.columns.drop('blocking', 'section', 'resource');
  // A job that is yet to arrive has all its work before it.
  const hasArrivals = sheet.columns.has('offset');
  if (hasArrivals) sheet.prefer('wcet', 'remaining');
  else sheet.prefer('remaining', 'wcet');
  if (!hasArrivals) sheet.assumed.push('arrival = 0');
  return activeOnly(sheet, sheet.entries({ name: 'id', offset: 'arrival' })).map((entry) => {
    const deadline = sheet.timeOf(entry, 'deadline');
    const whole = kindOf(sheet, entry, UNPREEMPTED);
    if (whole) sheet.grid.source.leaveOut(whole.header.title, 'a one-off job can be preempted', entry.line);
    return {
      name: entry.name ?? String(entry.number),
      wcet: toTime(sheet.timeOf(entry, 'wcet', 'remaining')),
      releases: [toTime(hasArrivals ? sheet.timeOf(entry, 'offset') : ZERO)],
      deadline: toTime(entry.anchor === 'relative' ? deadline : sinceRelease(sheet, entry, deadline)),
      ...(entry.jitter && { jitter: toTime(entry.jitter) }),
      line: entry.line,
    };
  });
}

/** With `takesReadyJobs`, jobs without arrival times arrive at 0; otherwise they are refused. */
export function tasksFromGrid(grid: Grid, takesReadyJobs: boolean): ReadTaskSet {
  const { file } = grid.source;
  const sheet = new Sheet(grid, false);
  const { columns } = sheet;
  if (!columns.isPeriodic) {
    const hasWork = columns.has('wcet') || columns.has('remaining');
    if (columns.has('offset')) sheet.require(['deadline'], USUAL_HEADER.arrivingJobs);
    else if (!columns.has('deadline') || !hasWork) sheet.require(['period'], USUAL_HEADER.tasks);
    else if (!takesReadyJobs || grid.settings?.now !== undefined)
      throw grid.source.error(READY, undefined, `Schedule it with: edf schedule ${file}`);
  }
  const kind = columns.isPeriodic ? 'tasks' : 'jobs';
  const start = columns.isPeriodic && !columns.has('jitter') ? 'release' : 'arrival';
  const tasks = columns.isPeriodic ? periodicTasks(sheet) : oneOffJobs(sheet);
  return { tasks, unit: sheet.unit, file, reading: sheet.reading(kind, tasks.length, start) };
}
