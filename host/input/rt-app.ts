// rt-app's JSON. Its times are microseconds.
import Fraction from 'fraction.js';
import type { PeriodicTask, TaskSet } from '../model/tasks.ts';
import { toNumber, toTime } from '../model/time.ts';
import type { JsonDocument, Node } from './json.ts';
import { parseQuantity, quoted } from './quantity.ts';
import { MOST_ROWS } from './sheet.ts';

const DEADLINE_POLICY = 'SCHED_DEADLINE';

/** Keys of a thread that the run leaves out. An event's key may carry a suffix, to tell repeats apart. */
const UNMODELLED: [RegExp, string][] = [
  [
    /^(lock|unlock|wait|signal|broad|sync|barrier|suspend|resume|sem_)/,
    'shared resources and synchronisation are not modelled',
  ],
  [/^(sleep|yield)/, 'self-suspension is not modelled'],
  [/^(mem|iorun)/, 'memory and I/O load are not modelled'],
  [/^fork/, 'forked threads are not modelled'],
  [/^phases$/, 'phases are not modelled, so one reservation holds throughout'],
];

class Thread {
  readonly name: string;
  readonly node: Node;
  readonly members: [string, Node][];
  readonly #document: JsonDocument;

  constructor(document: JsonDocument, name: string, node: Node) {
    this.#document = document;
    this.name = name;
    this.node = node;
    this.members = document.members(node, quoted(name));
  }

  /** As in rt-app, the last of a repeated key counts. */
  get(key: string): Node | undefined {
    return this.members.findLast(([name]) => name === key)?.[1];
  }

  text(key: string): string | undefined {
    const node = this.get(key);
    return node && this.#document.textOf(node, key);
  }

  number(key: string, node = this.get(key)): Fraction | undefined {
    if (!node) return undefined;
    const at = { file: this.#document.source.file, line: this.#document.lineOf(node) };
    const { value, unit } = parseQuantity(this.#document.textOf(node, key), key, at);
    return unit ? this.#document.fail(node, `${key} must be a plain number`) : value;
  }

  warn(message: string, node = this.node): void {
    this.#document.source.warn(`${quoted(this.name)}: ${message}`, this.#document.lineOf(node));
  }
}

/** The reservation is what EDF schedules. Only without one does the work on a timer stand in. */
function timing(document: JsonDocument, thread: Thread): Pick<PeriodicTask, 'wcet' | 'period' | 'deadline'> {
  const work = thread.members
    .filter(([key]) => /^run(time)?[\d_]*$/.test(key))
    .reduce((sum, [key, node]) => sum.add(thread.number(key, node) ?? 0), new Fraction(0));
  const timer = thread.members.find(([key]) => key.startsWith('timer'))?.[1];
  const timerPeriod = timer && new Thread(document, 'timer', timer).number('period');
  const reserved = thread.number('dl-runtime') ?? (thread.get('period') && thread.number('runtime'));
  const reservedPeriod = thread.number('dl-period') ?? thread.number('period');
  const period = reservedPeriod ?? reserved ?? timerPeriod;
  if (!period)
    document.fail(
      thread.node,
      `${quoted(thread.name)} has neither dl-runtime nor a timer, so it has no period`,
    );

  if (!reserved) thread.warn('it has no dl-runtime, so its run time is taken as the work of each period');
  else if (!reservedPeriod)
    thread.warn('it has no dl-period, which then equals dl-runtime: it takes the whole processor');
  if (reserved && work.n !== 0n && !work.equals(reserved)) {
    thread.warn(
      `each job is run for its reservation of ${toNumber(reserved)} us, though the thread does ${toNumber(work)} us of work`,
    );
  }
  if (timerPeriod && !timerPeriod.equals(period))
    thread.warn(`jobs follow the reservation's period, not the timer's ${toNumber(timerPeriod)} us`);
  const deadline = thread.number('dl-deadline') ?? thread.number('deadline') ?? period;
  return { wcet: toTime(reserved ?? work), period: toTime(period), deadline: toTime(deadline) };
}

function readThread(document: JsonDocument, thread: Thread, defaultPolicy: string): PeriodicTask[] {
  const policy = thread.text('policy') ?? defaultPolicy;
  if (policy !== DEADLINE_POLICY) {
    thread.warn(
      `it is left out, because its policy is ${quoted(policy)} and only ${DEADLINE_POLICY} is modelled`,
    );
    return [];
  }
  const instances = thread.number('instance') ?? new Fraction(1);
  if (instances.d !== 1n || instances.gt(MOST_ROWS))
    document.fail(thread.node, `instance must be a whole number up to ${MOST_ROWS}`);
  for (const [pattern, consequence] of UNMODELLED) {
    const [key, node] = thread.members.find(([name]) => pattern.test(name)) ?? [];
    if (key) thread.warn(`${quoted(key)} is ignored: ${consequence}`, node);
  }
  if (!['-1', undefined].includes(thread.text('loop')))
    thread.warn('loop is ignored: it runs for ever', thread.get('loop'));

  const task = {
    ...timing(document, thread),
    offset: toTime(thread.number('delay') ?? new Fraction(0)),
    line: document.lineOf(thread.node),
  };
  const count = Number(instances.n);
  return Array.from({ length: count }, (_, index) => ({
    name: count === 1 ? thread.name : `${thread.name}-${index}`,
    ...task,
  }));
}

export function parseRtApp(document: JsonDocument): TaskSet {
  const root = new Thread(document, 'the file', document.root);
  const listed =
    root.get('tasks') ??
    document.fail(document.root, 'is a JSON object, but not from rt-app: it has no "tasks"');
  const global = root.get('global');
  const defaultPolicy =
    (global && new Thread(document, 'global', global).text('default_policy')) ?? 'SCHED_OTHER';
  const threads = document.members(listed, '"tasks"').map(([name, node]) => new Thread(document, name, node));

  const tasks: PeriodicTask[] = [];
  for (const thread of threads) {
    if (tasks.push(...readThread(document, thread, defaultPolicy)) > MOST_ROWS)
      document.fail(thread.node, `has more than the limit of ${MOST_ROWS} tasks`);
  }
  if (tasks.length === 0)
    document.fail(listed, `has no ${DEADLINE_POLICY} thread, and other policies are not modelled`);
  const cpus = new Set(
    threads.flatMap((thread) => thread.get('cpus')?.children?.map(({ value }) => value) ?? []),
  );
  if (cpus.size > 1)
    document.source.warn(
      'cpus is ignored: several processors are not modelled, so all threads share one',
      document.lineOf(listed),
    );
  return { tasks, unit: 'us', file: document.source.file };
}
