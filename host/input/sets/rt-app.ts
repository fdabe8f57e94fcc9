// rt-app's JSON. Its times are microseconds.
import Fraction from 'fraction.js';
import { quoted, shortList } from '../../base/text.ts';
import type { PeriodicTask } from '../../model/tasks.ts';
import { formatTime, greater, toTime } from '../../model/time.ts';
import { MOST_ROWS, tooMany } from '../file/limits.ts';
import { membersOf, type Node, type Tree } from '../formats/tree.ts';
import { onOneProcessor, parsePins } from './processors.ts';
import { keyedSet, type ReadTaskSet } from './reading.ts';
import { activityOf, Section } from './rt-app-thread.ts';

const DEADLINE_POLICY = 'SCHED_DEADLINE';

/** Keys of a thread or a phase that are left out. A reservation bounds what the last can do, unless a timer paces the work. */
const UNMODELLED: [RegExp, string][] = [
  [/^(lock|unlock|wait|signal|broad|sync|barrier|suspend|resume|sem_)/, "rt-app's shared resources are"],
  [/^fork/, 'forked threads are'],
  [/^(sleep|mem|iorun)/, 'self-suspension, and memory and I/O load, are'],
];

function refuse(thread: Section, cause: string, advice?: string): never {
  return thread.tree.fail(thread.node, `${quoted(thread.name)} ${cause}`, advice);
}

/** The one value that all phases have. */
function throughout(thread: Section, what: string, values: Fraction[]): Fraction | undefined {
  const distinct = [...new Set(values.map(formatTime))];
  const cause = `changes its ${what} as it goes (${shortList(distinct, 4)} us), and that is not modelled`;
  if (distinct.length > 1) refuse(thread, cause, 'Keep one phase, or give it one dl-runtime and dl-period.');
  return values[0];
}

/** The reservation is what EDF schedules. Only without one does the thread's own work stand in. */
function timing(thread: Section): Pick<PeriodicTask, 'wcet' | 'period' | 'deadline'> {
  const phases = thread.phases();
  const reservation = (as: string, key: string, ...older: string[]): Fraction[] =>
    phases.flatMap((phase) => {
      const found = phase.setting(key) ?? thread.setting(key, ...older);
      if (found) thread.use(found.key, as);
      return found?.value ?? [];
    });
  const budgets = reservation('wcet', 'dl-runtime', ...(thread.get('period') ? ['runtime', 'budget'] : []));
  const reservedPeriod = throughout(thread, 'period', reservation('period', 'dl-period', 'period'));
  const { jobs, work, workKeys } = activityOf(thread, reservedPeriod);
  const works = jobs.length > 0 ? jobs.map((job) => job.work) : [work];
  const [reserved, done] = [budgets.length > 0 ? budgets.reduce(greater) : undefined, works.reduce(greater)];

  const timerPeriods = jobs.map((job) => job.period);
  const period =
    reservedPeriod ??
    reserved ??
    throughout(thread, 'period', timerPeriods) ??
    refuse(thread, 'has neither dl-runtime nor a timer, so it has no period');
  if (!reserved && done.n === 0n)
    refuse(thread, 'has no work that can be found', 'Give it dl-runtime, or run, runtime or exec.');
  if (!reservedPeriod && !reserved) thread.use('timer', 'period');
  if (!reserved) for (const key of workKeys) thread.use(key, 'wcet');

  const wcet = reserved ?? done;
  if ((reserved ? budgets : works).some((value) => !value.equals(wcet)))
    thread.warn(`its phases differ, and every job is run for the longest, ${formatTime(wcet)} us`);
  if (!reserved && !workKeys.includes('exec'))
    thread.warn('it has no dl-runtime, so its run time is taken as the work of each period');
  if (reserved && !reservedPeriod)
    thread.warn('it has no dl-period, which then equals dl-runtime: it takes the whole processor');
  const given = `each job is run for its reservation of ${formatTime(wcet)} us`;
  if (reserved && done.n !== 0n && !done.equals(reserved))
    thread.warn(`${given}, though the thread does ${formatTime(done)} us of work`);
  if (reserved && jobs.some((job) => job.work.div(reserved).gt(job.period.div(period))))
    thread.leaveOut('timer', `it brings ${quoted(thread.name)} more work than its reservation has time for`);
  const otherPeriod = timerPeriods.find((value) => !value.equals(period));
  if (otherPeriod)
    thread.warn(`jobs follow the reservation's period, not the timer's ${formatTime(otherPeriod)} us`);
  const deadline =
    throughout(thread, 'deadline', reservation('deadline', 'dl-deadline', 'deadline')) ?? period;
  return { wcet: toTime(wcet), period: toTime(period), deadline: toTime(deadline) };
}

function tasksOf(thread: Section, count: number): PeriodicTask[] {
  const times = timing(thread);
  const members = [...new Set([thread, ...thread.phases()])].flatMap((section) => section.members);
  const has = (key: RegExp): boolean => members.some(([name]) => key.test(name));
  const isBounded = has(/^dl-runtime$/) && !has(/^timer/);
  for (const [key, node] of members.filter(([, { children }]) => children?.length !== 0)) {
    const [, what] = UNMODELLED.slice(0, isBounded ? -1 : undefined).find(([sign]) => sign.test(key)) ?? [];
    if (what) thread.leaveOut(key, `${what} not modelled`, node);
  }
  if (!['-1', undefined].includes(thread.text('loop')))
    thread.warn('loop is ignored: it runs for ever', thread.get('loop'));
  const task = {
    ...times,
    offset: toTime(thread.number('delay') ?? new Fraction(0)),
    ...(isBounded && has(/^sleep/) && { sporadic: true }),
    line: thread.tree.lineOf(thread.node),
  };
  for (const [key, as] of Object.entries({ delay: 'offset', instance: 'copies', cpus: 'processor' }))
    if (members.some(([name]) => name === key)) thread.use(key, as);
  const nameOf = (index: number): string => (count === 1 ? thread.name : `${thread.name}-${index}`);
  return Array.from({ length: count }, (_, index) => ({ name: nameOf(index), ...task }));
}

function instancesOf(thread: Section): number {
  const instances = thread.number('instance') ?? new Fraction(1);
  if (instances.d !== 1n || instances.gt(MOST_ROWS))
    thread.tree.fail(thread.node, `instance must be a whole number up to ${MOST_ROWS}`);
  return Number(instances.n);
}

function pinsOf(thread: Section): string[] {
  const lists = thread.phases().map((phase) => phase.get('cpus') ?? thread.get('cpus'));
  const items = lists.flatMap((list) => list?.children ?? list ?? []);
  return [...new Set(items.flatMap((item) => parsePins(thread.tree.textOf(item, 'each of cpus'))))];
}

/** Other files have tasks under their names too, but none of rt-app's own keys. */
export function isRtApp(tree: Tree): boolean {
  const root = new Map(membersOf(tree.root));
  const members = membersOf(root.get('tasks')).flatMap(([, thread]) => membersOf(thread));
  const has = (key: RegExp): boolean => members.some(([name]) => key.test(name));
  const hasPolicy = [...members, ...membersOf(root.get('global'))].some(
    ([key, { value }]) => /^(default_)?policy$/.test(key) && /^SCHED_/.test(value),
  );
  if (has(/^dl-/)) return true;
  if (has(/^wcet/i) || members.length === 0) return false;
  return (
    hasPolicy ||
    has(/^((timer|sleep)\d*|phases|lock_order)$/) ||
    (has(/^run\d*$/) && !has(/^period$/)) ||
    (root.has('global') && has(/^(exec|runtime)$/))
  );
}

export function readRtApp(tree: Tree): ReadTaskSet {
  const uses = new Map<string, string>();
  const root = new Section(tree, 'the file', tree.root, uses);
  const listed = root.get('tasks') as Node;
  const global = root.get('global') && root.inner('global', root.get('global') as Node);
  const defaultPolicy = global?.text('default_policy') ?? 'SCHED_OTHER';
  if (global?.setting('spacing')) global.leaveOut('spacing', 'threads start together, or after their delay');

  const others: string[] = [];
  const placed = tree.members(listed, '"tasks"').flatMap(([name, node]) => {
    const thread = root.inner(name, node);
    const usual = thread.text('policy') ?? defaultPolicy;
    const policies = thread.phases().map((phase) => phase.text('policy') ?? usual);
    if (policies.some((policy) => /^(sched_)?deadline$/i.test(policy))) {
      const count = instancesOf(thread);
      return count === 0 ? [] : { thread, count, name, line: tree.lineOf(node), pins: pinsOf(thread) };
    }
    const policy = quoted(policies[0] as string);
    thread.warn(`it is left out, because its policy is ${policy} and only ${DEADLINE_POLICY} is modelled`);
    others.push(`the thread ${quoted(name)}`);
    return [];
  });
  if (placed.length === 0)
    tree.fail(listed, `has no ${DEADLINE_POLICY} thread, and other policies are not modelled`);
  if (placed.reduce((sum, { count }) => sum + count, 0) > MOST_ROWS)
    tree.fail(listed, tooMany('tasks', MOST_ROWS));

  const copies = placed.flatMap((thread) => Array<typeof thread>(thread.count).fill(thread));
  const { taken, assumed, skipped } = onOneProcessor(copies, tree.source);
  const threads = [...new Set(taken)];
  const tasks = threads.flatMap(({ thread, count }) => tasksOf(thread, count));
  const keys = threads
    .flatMap(({ thread }) => [thread, ...thread.phases()])
    .flatMap(({ members }) => members.map(([key]) => key.replace(/^(runtime|run|timer).*/, '$1')));
  const unused = [...new Set(keys)].filter((key) => !uses.has(key) && key !== 'policy' && key !== 'phases');
  if (![...uses.values()].includes('deadline')) assumed.unshift('deadline = period');
  const parts = { format: 'rt-app', uses: [...uses], assumed, unused, skipped: [...others, ...skipped] };
  return keyedSet({ tasks, unit: 'us', file: tree.source.file }, parts);
}
