import { parseUnit, type Unit } from './quantity.ts';

const NAMES = [
  'id',
  'name',
  'taskname',
  'taskid',
  'task',
  'jobname',
  'jobid',
  'job',
  'process',
  'processid',
  'pid',
  'tid',
  'thread',
  'label',
];
const WORK = [
  'wcet',
  'c',
  'ci',
  'execution',
  'executiontime',
  'exec',
  'exectime',
  'worstcaseexecutiontime',
  'computation',
  'computationtime',
  'runtime',
  'burst',
  'bursttime',
  'budget',
  'cost',
  'duration',
  'processing',
  'processingtime',
  'work',
  'length',
  'e',
];
const PERIOD = [
  'period',
  'periodicity',
  'interval',
  'mininterarrival',
  'interarrival',
  'interarrivaltime',
  'cycletime',
  't',
  'ti',
];
const OFFSET = [
  'offset',
  'phase',
  'release',
  'releasetime',
  'firstrelease',
  'arrival',
  'arrivaltime',
  'activationdate',
  'start',
  'starttime',
  'o',
  'r',
];
const RATE = ['rate', 'frequency', 'freq', 'hz'];

/** The headers that stand for each column, without case or punctuation. Where several are there, the first wins. */
export const JOB_COLUMNS = {
  id: NAMES,
  deadline: [
    'deadline',
    'absolutedeadline',
    'absdeadline',
    'due',
    'duedate',
    'duetime',
    'd',
    'di',
    'dj',
    'dl',
  ],
  remaining: [
    'remaining',
    'remainingtime',
    'remainingexecutiontime',
    'remainingwork',
    'rem',
    'timeleft',
    'left',
    ...WORK,
    'p',
    'pj',
    'time',
  ],
  active: ['active', 'isactive', 'enabled', 'ready', 'valid'],
  period: PERIOD.filter((name) => name.length > 2),
  rate: RATE,
  offset: OFFSET.filter((name) => name.length > 1),
};

export const TASK_COLUMNS = {
  name: ['name', 'taskname', ...NAMES],
  wcet: WORK,
  period: [...PERIOD, 'p', 'pi'],
  rate: RATE,
  deadline: ['deadline', 'relativedeadline', 'reldeadline', 'd', 'di', 'dl'],
  offset: OFFSET,
  remaining: ['remaining', 'remainingtime'],
};

export type Aliases = Record<string, readonly string[]>;

export interface Header {
  /** As written. */
  title: string;
  key: string;
  unit: Unit | undefined;
  /** What stood in brackets, if it is no unit that is known. */
  note: string | undefined;
}

/** Splits `WCET (ms)`, `period_us` or `rateHz` into a name and a unit. */
export function parseHeader(title: string): Header {
  const [, name = title, bracket] = /^([^([]+)[([]([^)\]]*)[)\]]\s*$/.exec(title) ?? [];
  const split = (text: string): string[] =>
    text
      .normalize('NFKC')
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  // A prefix such as the k of kHz must not be split off as a word.
  const words = split(name.replace(/[kM]Hz/, (unit) => ` ${unit.toLowerCase()}`));
  let unit = bracket === undefined ? undefined : parseUnit(bracket.trim().replace(/^in /i, ''));
  const note = unit === undefined ? bracket?.trim() : undefined;
  if (unit === undefined && words.length > 1 && parseUnit(words.at(-1) as string)) {
    unit = parseUnit(words.pop() as string);
    if (words.length > 1 && words.at(-1) === 'in') words.pop();
  }
  return { title, key: words.join(''), unit, note };
}

/** The index of each column that is there. */
export function matchColumns<A extends Aliases>(
  headers: readonly Header[],
  aliases: A,
): Partial<Record<keyof A, number>> {
  const keys = headers.map(({ key }) => key);
  const found: Partial<Record<keyof A, number>> = {};
  for (const column in aliases) {
    const alias = aliases[column]?.find((name) => keys.includes(name));
    if (alias !== undefined) found[column] = keys.indexOf(alias);
  }
  return found;
}
