// What stands beside the list in a JSON or YAML file may give the unit, the time or the number of processors.
import { quoted } from '../../base/text.ts';
import { isNumeric } from '../cells/cell.ts';
import { concernOf, describesTasks, meaningOf } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
import { PLACEMENTS } from '../cells/vocabulary.ts';
import { MOST_COLUMNS } from '../file/limits.ts';
import type { Settings } from '../table/grid.ts';
import { aliased, isScalar, type Member, membersOf, type Node, partsOf, type Tree } from './tree.ts';

export const TASK_LIST = /^(tasks|jobs)$/i;
export const UNITS = /^(time.?)?units?$/i;
export const DEFAULTS = /^(task.?)?defaults?$/i;
/** Keys whose object may have a task's keys, and is no task: what YAML's aliases refer to. */
export const TEMPLATES = /^(common|base|shared|templates?|[._].*|x-.*)$/i;
/** Keys whose object is about the whole file. */
export const ABOUT_ALL = /^(meta(data)?|global|config(uration)?|settings?|system|platform|simulation)$/i;

/** Of `{"cpu0": [...], "cpu1": [...]}`, `{"a": "cpu0", "b": "cpu1"}` or `{"count": 2}`. */
function processorsIn(tree: Tree, node: Node): number {
  const members = membersOf(node);
  if (!members.every(([, value]) => isScalar(value))) return members.length;
  const texts = new Map(members.map(([key, value]) => [key, tree.textOf(value, key)]));
  const count = [...texts].find(([key]) => /^(count|num\w*|cores|cpus)$/i.test(key))?.[1];
  if (count) return Number(count);
  const places = [...texts.values()];
  return places.every((place) => /^\D*\d{1,2}$/.test(place)) ? new Set(places).size : 1;
}

export const areTimes = (members: Member[]): boolean =>
  describesTasks(members.slice(0, MOST_COLUMNS).map(([key]) => key));

type Names = ReadonlySet<string | undefined>;

/**
 * Why a key, or one inside it, could change the verdict. Beside the tasks, whose `names` are then known, other tasks do
 * not count: they are a table of their own.
 */
export function concernIn(
  tree: Tree,
  [key, node]: Member,
  names?: Names,
  outer: string[] = [],
): string | undefined {
  const parts = partsOf(node);
  const leaves = isScalar(node) ? [node] : parts.slice(0, MOST_COLUMNS).map(([, value]) => value);
  const values = leaves.map((leaf) => (isScalar(leaf) ? tree.textOf(leaf) : '[block]'));
  const isCost =
    /latency|delay|interrupt|^isr/i.test(key) && values.some((value) => /^[0.]*[1-9]/.test(value));
  const why = /^\d+$/.test(key) ? undefined : concernOf(isCost ? 'overhead' : key, values);
  if (why) return outer.length > 0 ? `it has ${quoted(key)}, and ${why}` : why;
  const isByTask =
    node.type === 'object' && parts.every(([name]) => names?.has(name)) && values.some(isNumeric);
  if (isByTask && [...outer, key].every((own) => meaningOf(own).kind === 'unknown'))
    return 'it has numbers for the tasks, which may be times';
  // What an alias brings in has its say there.
  for (const part of names && (areTimes(membersOf(node)) || aliased.has(node)) ? [] : parts) {
    const inner = concernIn(tree, part, names, [...outer, key]);
    if (inner) return inner;
  }
  return undefined;
}

/** Blocks that have been looked through, since each list of a set has the same ones beside it. */
const harmless = new WeakSet<Node>();

export function settingsOf(
  tree: Tree,
  beside: Member[],
  names: Names,
): { settings: Settings; skipped: string[] } {
  const settings: Settings = {};
  const use = ([key, value]: Member): boolean => {
    const header = parseHeader(key);
    const { kind, role } = meaningOf(header);
    const text = isScalar(value) ? tree.textOf(value, key) : undefined;
    if (text && kind === 'word' && role === 'unit') settings.unit = text;
    else if (text && /^(now|current time)$/.test(header.words.join(' ')))
      settings.now = `${text} ${header.unit ?? ''}`;
    else if ((key === 'm' || (role === 'processor' && /s$|num|count/i.test(key))) && value.type !== 'object')
      settings.processors = value.children?.length ?? Number(text);
    else if ((role === 'processor' || PLACEMENTS.includes(key)) && value.type === 'object') {
      settings.processors = processorsIn(tree, value);
      // Of one processor, it may tell things such as its speed, and those are not used.
      return settings.processors > 1;
    } else return DEFAULTS.test(key);
    return true;
  };
  for (const [, value] of beside.filter(([key]) => ABOUT_ALL.test(key)))
    membersOf(value).slice(0, MOST_COLUMNS).forEach(use);
  const unused = beside.filter((member) => !use(member));
  for (const [key, value] of unused) {
    const why = harmless.has(value) ? undefined : concernIn(tree, [key, value], names);
    if (why) tree.source.leaveOut(key, why, tree.lineOf(value));
    if (!isScalar(value)) harmless.add(value);
  }
  return { settings, skipped: unused.map(([key]) => quoted(key)) };
}
