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

export function describePattern({ pattern }: Pick<RunResult, 'pattern'>): Summary['facts'] {
  return pattern === null ? [] : [['Pattern', `one of many: ${pattern}. The verdict is about all of them`]];
}

function describeOverload(result: Judged): Summary['facts'] {
  const { overload, unit, reading } = result;
  if (!overload) return [];
  const { start, length, demand, blocking } = overload;
  const hasJitter = reading.columns.some(({ as }) => as === 'jitter');
  let interval = `in an interval of ${withUnit(result, 'overload.length', length)}`;
  if (start !== null) {
    const from = timeAt(result, 'overload.start', start);
    const to = from.add(timeAt(result, 'overload.length', length));
    interval = `between ${shownTime(from)} and ${shownTime(to)}${unit ? ` ${unit}` : ''}`;
  } else if (reading.kind === 'tasks') interval += ', were all tasks to start together';
  if (hasJitter) interval += ', with each job as late as its jitter allows';
  const time = timeAt(result, 'overload.demand', demand);
  const blocked = blocking && timeAt(result, 'overload.blocking.length', blocking.length);
  const work = `${shownTime(time.sub(blocked ?? 0))}${unit ? ` ${unit}` : ''} of work is released and due ${interval}`;
  if (!blocking) return [['Overload', work]];
  return [
    [
      'Overload',
      `${work}, and is held up for ${withUnit(result, 'overload.blocking.length', blocking.length)} (${blocking.cause})`,
    ],
  ];
}

function describeVerdict(result: Judged): Summary['facts'] {
  return [...describeOverload(result), ['Verdict', `${result.verdict}: ${result.reason}`]];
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
      ...describePattern(result),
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

function describeSearch(result: CheckResult): Summary['facts'] {
  const { simulation, search, verdict } = result;
  const effort = simulation ?? search;
  if (!effort) return [];
  const why =
    effort.jobs < effort.maxJobs
      ? '; the times have no common tick of a workable size'
      : '; that is the limit, and --max-jobs raises it';
  const jobs = plural(effort.jobs, 'job');
  if (!simulation) return [['Searched', `intervals with ${jobs} in all${search?.finished ? '' : why}`]];
  const { until, firstMiss } = simulation;
  const facts: Summary['facts'] = [
    [
      'Simulated',
      `${jobs}, until ${withUnit(result, 'simulation.until', until)}${verdict === 'inconclusive' ? why : ''}`,
    ],
  ];
  if (firstMiss)
    facts.push([
      'First miss',
      `${firstMiss.task} at ${withUnit(result, 'simulation.firstMiss.time', firstMiss.time)}`,
    ]);
  return facts;
}

function describeMargins(result: CheckResult): Pick<Summary, 'header' | 'rows' | 'facts'> {
  const { margins, unit } = result;
  if (!margins)
    return {
      header: [],
      rows: [],
      facts: [['Margins', '--margins works out the worst responses and the room for growth']],
    };
  const { tasks, responsesExact, growth, growthExact } = margins;
  const inUnit = unit ? ` (${unit})` : '';
  const room = `all execution times ${growth !== null && growth < 1 ? 'must shrink to' : 'could grow to'} ${growth} times what they are`;
  const facts: Summary['facts'] = [
    [
      'Growth',
      growth === 0
        ? 'no shorter execution times would do'
        : `${room}${growthExact ? '' : '; that is safe, and more may be'}`,
    ],
  ];
  const isOpen = !responsesExact && tasks.every(({ worstResponse }) => worstResponse === null);
  const scope = 'from arrival to end, at any time; tasks whose offsets are equal may be phased in any way';
  facts.unshift(['Responses', isOpen ? 'no bound was found' : scope]);
  return {
    header: [
      'task',
      `deadline${inUnit}`,
      `${responsesExact ? 'worst response' : 'response at most'}${inUnit}`,
      '',
    ],
    rows: tasks.map(({ name, deadline, worstResponse }, index) => {
      const at = (key: string): string => `margins.tasks.${index}.${key}`;
      const due = cell(result, at('deadline'), deadline);
      if (worstResponse === null)
        return [name, due, responsesExact && result.utilisation >= 1 ? 'unbounded' : '-', ''];
      const isLate = timeAt(result, at('worstResponse'), worstResponse).gt(
        timeAt(result, at('deadline'), deadline),
      );
      return [
        name,
        due,
        cell(result, at('worstResponse'), worstResponse),
        isLate ? (responsesExact ? 'LATE' : 'may be late') : '',
      ];
    }),
    facts: growth === null ? [] : facts,
  };
}

export function summariseCheck(result: OfFile<CheckResult>): Summary {
  const { header, rows, facts } = describeMargins(result);
  const isExact = result.demandTest === 'exact';
  return {
    origin: 'The model alone: no hardware was involved, real or simulated',
    header,
    rows,
    facts: [
      ['Reading', result.reading.text],
      ...describeLoad(result),
      [
        'Demand test',
        isExact ? 'exact for this set' : 'only sufficient for this set: it can fail without a miss',
      ],
      ...describeSearch(result),
      ...describeVerdict(result),
      ...facts,
    ],
  };
}
