// What the terminal and the HTML report say about a user's own jobs or tasks.
import type Fraction from 'fraction.js';
import { plural } from '../base/text.ts';
import type { Reading } from '../input/sets/reading.ts';
import type { CheckResult } from '../model/analysis/check.ts';
import { type ExactTimes, timeAt } from '../model/exact-result.ts';
import { decimalDigits, toNumber, toTime } from '../model/time.ts';
import type { RunResult } from '../operations/run/run.ts';
import type { ScheduleResult } from '../operations/schedule/schedule.ts';
import { describeOrigin, type Summary } from './summaries.ts';

/** A result, with how its file was read. */
export type OfFile<Result> = Result & { reading: Reading };

type Timed = ExactTimes & { unit: string | null };
type Judged = OfFile<RunResult | CheckResult>;

/** With all its digits, or with a ~ if they never end. */
export function shownTime(time: Fraction): number | string {
  const plain = toTime(time);
  return typeof plain === 'number' ? plain : (decimalDigits(time) ?? `~${toNumber(time)}`);
}

const list = (ids: string[]): string => ids.join(', ') || 'none';
const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`;
const cell = (result: Timed, path: string, time: number): number | string =>
  result.exact?.[path] === undefined ? time : shownTime(timeAt(result, path, time));
const withUnit = (result: Timed, path: string, time: number): string =>
  `${cell(result, path, time)}${result.unit ? ` ${result.unit}` : ''}`;

export function summariseSchedule(result: OfFile<ScheduleResult>): Summary {
  const { order, late, model, unit } = result;
  const columns = ['deadline', 'remaining', 'finish', 'slack'] as const;
  const differing =
    model &&
    `DISAGREES: next ${model.next ?? 'none'}; order ${list(model.order)}; late ${list(model.late)}; feasible ${model.feasible ? 'yes' : 'no'}`;
  return {
    origin: describeOrigin(result),
    header: ['#', 'task', ...columns.map((column) => (unit ? `${column} (${unit})` : column)), ''],
    rows: order.map((id, index) => [
      index + 1,
      id,
      ...columns.map((column) => cell(result, `${column}.${index}`, result[column][index] as number)),
      late.includes(id) ? 'LATE' : '',
    ]),
    facts: [
      ['Reading', result.reading.text],
      ['Now', withUnit(result, 'now', result.now)],
      ['Next', result.next ?? 'none'],
      ['Feasible', result.feasible ? 'yes' : `no; late: ${list(late)}`],
      ['Cycles', `${result.cycles}, counted by the hardware`],
      ['Model', differing ?? 'agrees'],
    ],
  };
}

/** One-off jobs have none, and a hair's breadth from full load must not read as full load. */
function describeLoad({ utilisation, reason, reading }: Judged): Summary['facts'] {
  if (reading.kind === 'jobs') return [];
  const side = reason.startsWith('utilisation') ? 'just above ' : utilisation < 1 ? 'just below ' : '';
  return [['Utilisation', `${percent(utilisation) === '100%' ? side : ''}${percent(utilisation)}`]];
}

function describeVerdict(result: Judged): Summary['facts'] {
  const { overload, unit, reading } = result;
  const verdict: Summary['facts'] = [['Verdict', `${result.verdict}: ${result.reason}`]];
  if (!overload) return verdict;
  const { start, length, demand } = overload;
  let interval = `in an interval of ${withUnit(result, 'overload.length', length)}`;
  if (start !== null) {
    const from = timeAt(result, 'overload.start', start);
    const to = from.add(timeAt(result, 'overload.length', length));
    interval = `between ${shownTime(from)} and ${shownTime(to)}${unit ? ` ${unit}` : ''}`;
  } else if (reading.kind === 'tasks') interval += ', were all tasks to start together';
  return [
    ['Overload', `${withUnit(result, 'overload.demand', demand)} of work is released and due ${interval}`],
    ...verdict,
  ];
}

export function summariseRun(result: OfFile<RunResult>): Summary {
  const { unit, firstMiss, mismatch } = result;
  return {
    origin: describeOrigin(result),
    header: ['task', 'released', 'completed', 'missed', `worst response${unit ? ` (${unit})` : ''}`],
    rows: result.tasks.map(({ name, released, completed, missed, worstResponse }, index) => [
      name,
      released,
      completed,
      missed,
      worstResponse === null ? '-' : cell(result, `tasks.${index}.worstResponse`, worstResponse),
    ]),
    facts: [
      ['Reading', result.reading.text],
      [
        'Until',
        `${withUnit(result, 'until', result.until)}${result.cut ? ' (cut short of two hyperperiods)' : ''}; late jobs ${result.onMiss === 'abort' ? 'are dropped' : 'run on'}`,
      ],
      ['Busy', `${withUnit(result, 'busy', result.busy)} (${percent(result.busy / result.until)})`],
      ...describeLoad(result),
      [
        'First miss',
        firstMiss ? `${firstMiss.task} at ${withUnit(result, 'firstMiss.time', firstMiss.time)}` : 'none',
      ],
      ...describeVerdict(result),
      [
        'Model',
        mismatch
          ? `DISAGREES: it has ${mismatch.model}, the hardware ${mismatch.hardware}`
          : `agrees on all ${plural(result.events, 'event')}`,
      ],
    ],
  };
}

export function summariseCheck(result: OfFile<CheckResult>): Summary {
  const { simulation, verdict } = result;
  const simulated: Summary['facts'] = [];
  if (simulation) {
    const { jobs, maxJobs, until, firstMiss } = simulation;
    const why =
      jobs < maxJobs
        ? 'the times have no common tick of a workable size'
        : 'that is the limit, and --max-jobs raises it';
    const extent = `${plural(jobs, 'job')}, until ${withUnit(result, 'simulation.until', until)}`;
    simulated.push(['Simulated', verdict === 'inconclusive' ? `${extent}; ${why}` : extent]);
    if (firstMiss)
      simulated.push([
        'First miss',
        `${firstMiss.task} at ${withUnit(result, 'simulation.firstMiss.time', firstMiss.time)}`,
      ]);
  }
  return {
    origin: 'The model alone: no hardware was involved, real or simulated',
    header: [],
    rows: [],
    facts: [
      ['Reading', result.reading.text],
      ...describeLoad(result),
      ...simulated,
      ...describeVerdict(result),
    ],
  };
}
