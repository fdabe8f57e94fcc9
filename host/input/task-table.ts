import { InputError } from '../base/errors.ts';
import type { PeriodicTask, TaskSet } from '../model/tasks.ts';
import { toTime } from '../model/time.ts';
import { TASK_COLUMNS } from './columns.ts';
import { quoted } from './quantity.ts';
import { type Grid, type ReadOptions, Sheet } from './sheet.ts';

export const USUAL_HEADER = 'name,wcet,period';

type TaskSheet = Sheet<typeof TASK_COLUMNS>;

const isSet = (cell: string): boolean => !/^(|0*[.,]?0*|-|none|null|n\/?a|no|false)$/i.test(cell);
const anySet = (cells: string[]): boolean => cells.some(isSet);
const varies = (cells: string[]): boolean => new Set(cells.filter(Boolean)).size > 1;

/** Columns that describe something the run leaves out, and when that matters. */
const UNMODELLED: [header: RegExp, matters: (cells: string[]) => boolean, consequence: string][] = [
  [/jitter/, anySet, 'release jitter is not modelled'],
  [
    /^(cpu|core|processor|proc|affinity)/,
    varies,
    'several processors are not modelled, so all tasks share one',
  ],
  [/^(component|partition|server)/, varies, 'partitions are not modelled, so all tasks share one processor'],
  [
    /resource|mutex|semaphore|lock|critical(section)/,
    anySet,
    'shared resources and blocking are not modelled',
  ],
  [/^prio/, anySet, 'fixed priorities are another policy, and EDF is used'],
  [
    /policy|scheduler|algorithm/,
    (cells) => cells.some((cell) => isSet(cell) && !/edf|deadline/i.test(cell)),
    'another policy is not modelled, and EDF is used',
  ],
  [/preced|depend|after/, anySet, 'precedence is not modelled'],
  [/fixedstart/, (cells) => cells.some((cell) => /\d/.test(cell)), 'fixed start times are not modelled'],
  [/^(active|enabled)$/, (cells) => cells.some((cell) => cell !== '' && !isSet(cell)), 'every task is run'],
  [
    /^(type|kind|tasktype)$/,
    (cells) => cells.some((cell) => /sporadic|aperiodic/i.test(cell)),
    'every task is run as periodic',
  ],
];

function warnOfUnmodelled(sheet: TaskSheet): void {
  const { rows, source, headerLine } = sheet.grid;
  const unknown: string[] = [];
  for (const [index, { key, title }] of sheet.others()) {
    const cells = rows.map((row) => row.cells[index] ?? '');
    const known = UNMODELLED.find(([header]) => header.test(key));
    if (known?.[1](cells)) source.warn(`the column ${quoted(title)} is ignored: ${known[2]}`, headerLine);
    else if (!known && key !== '' && anySet(cells)) unknown.push(quoted(title));
  }
  if (unknown.length > 0) source.warn(`ignored columns: ${unknown.slice(0, 12).join(', ')}`, headerLine);
}

/** Periodic tasks from the rows of a CSV file or the objects of a JSON array. */
export function tasksFromGrid(grid: Grid, options: ReadOptions): TaskSet {
  const { file } = grid.source;
  const sheet: TaskSheet = new Sheet(grid, TASK_COLUMNS, options);
  if (!sheet.has('period') && !sheet.has('rate')) {
    if (sheet.has('deadline') && (sheet.has('remaining') || sheet.has('wcet'))) {
      throw new InputError('has no period column, so it holds jobs, not periodic tasks', {
        file,
        advice: `Schedule it with: edf schedule ${file}`,
      });
    }
    sheet.require('period', USUAL_HEADER);
  }
  sheet.require('wcet', USUAL_HEADER);
  warnOfUnmodelled(sheet);
  sheet.warnOfTotal('name');

  const times = sheet.times(['wcet', 'period', 'rate', 'deadline', 'offset']);
  const tasks = grid.rows.map((row, index): PeriodicTask => {
    const { wcet, rate, period = rate, deadline, offset } = times.rows[index] ?? {};
    if (!wcet || !period) throw new InputError(`${wcet ? 'period' : 'wcet'} is missing`, sheet.at(row));
    return {
      name: sheet.has('name') ? sheet.text(row, 'name') : `T${index + 1}`,
      wcet: toTime(wcet),
      period: toTime(period),
      deadline: toTime(deadline ?? period),
      offset: offset ? toTime(offset) : 0,
      line: row.line,
    };
  });
  return { tasks, unit: times.unit, file };
}
