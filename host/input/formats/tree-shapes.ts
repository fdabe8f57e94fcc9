// The shapes in which JSON and YAML hold a table: a list of objects, an object of objects, a list for each column.
import { claimOf } from '../cells/title-meaning.ts';
import { MOST_COLUMNS, MOST_ROWS } from '../file/limits.ts';
import type { Field, TaskRecord } from '../table/grid-from-records.ts';
import { isFlatList, isScalar, type Member, membersOf, type Node, partsOf, type Tree } from './tree.ts';
import { ABOUT_ALL, areTimes, concernIn, DEFAULTS, TASK_LIST, TEMPLATES, UNITS } from './tree-settings.ts';

/** How far below a task its own times are looked for. */
const MOST_DEPTH = 3;
/** Further down than `timing.offset`, an offset or a length is more often that of a frame or of memory. */
const DEEP_INPUTS = /^(period|rate|deadline)$/;

interface Records {
  records: TaskRecord[];
  /** The node's other members. */
  beside: Member[];
}

const isInput = (key: string): boolean => ![undefined, 'name'].includes(claimOf(key));

function holdsInput(node: Node, depth: number): boolean {
  const holds = ([key, value]: Member): boolean =>
    isScalar(value)
      ? isInput(key) && (depth === 0 || DEEP_INPUTS.test(claimOf(key) ?? ''))
      : holdsInput(value, depth + 1);
  return depth < MOST_DEPTH && membersOf(node).some(holds);
}

export function fieldsOf(tree: Tree, node: Node, path: string[] = []): Field[] {
  return membersOf(node).flatMap(([key, value]): Field | Field[] => {
    const field = (text: string): Field => ({ path: [...path, key], text });
    if (isScalar(value)) return field(tree.textOf(value));
    if (isFlatList(value)) return field(`[${tree.textsOf(value).join(', ')}]`);
    const inner = new Map(membersOf(value).filter(([, part]) => isScalar(part)));
    const [amount, unit] = [inner.get('value'), inner.get('unit')];
    if (amount) return field(`${tree.textOf(amount)} ${unit ? tree.textOf(unit) : ''}`);
    const tells = (inner.size > 0 && isInput(key)) || holdsInput(value, path.length);
    // A deeper value is harmless under a key that is not used, and no number under one that is.
    const concern = (): string | undefined => concernIn(tree, [key, value]);
    return tells ? fieldsOf(tree, value, [...path, key]) : { ...field(`[${value.type}]`), concern };
  });
}

/** Whether an object holds tasks, and so is none itself. */
export function isList([key, node]: Member): boolean {
  const inner = membersOf(node).slice(0, MOST_COLUMNS);
  const isNamed = TASK_LIST.test(key) || /periodic|sporadic/i.test(key);
  return inner.length > Number(!isNamed) && inner.every(([, task]) => areTimes(membersOf(task)));
}

function recordOf(tree: Tree, node: Node, label?: string): TaskRecord {
  return { line: tree.lineOf(node), label, fields: fieldsOf(tree, node) };
}

/** `[{"name": "a", "wcet": 1}]`, or `[{"a": {"wcet": 1}}]` */
function listed(tree: Tree, items: Node[]): Records | undefined {
  if (!items.some(({ type }) => type === 'object')) return undefined;
  const records = items.map((item) => {
    const [only, second] = membersOf(item);
    return only?.[1].type === 'object' && !second ? recordOf(tree, only[1], only[0]) : recordOf(tree, item);
  });
  return { records, beside: [] };
}

/** `{"wcet": [1, 2], "period": [5, 8]}`, or `{"wcet": {"a": 1, "b": 2}, "period": {"a": 5, "b": 8}}` */
function byColumn(tree: Tree, members: Member[], type: 'array' | 'object'): Records | undefined {
  const isFlat = ([, node]: Member): boolean =>
    node.type === type && partsOf(node).every(([, it]) => isScalar(it));
  const columns = members.filter(isFlat).slice(0, MOST_COLUMNS + 1);
  // The other way round, it is tasks under their names; and a range or a value with its unit is one task's.
  const isTask = ([, value]: Member): boolean =>
    areTimes(membersOf(value)) || membersOf(value).some(([key]) => /^(value|min|max)$/i.test(key));
  // Beside A and B, C and D are tasks.
  const areNames = type === 'array' && ['A', 'B'].every((name) => columns.some(([key]) => key === name));
  if (!areTimes(columns) || areNames || columns.some(isTask)) return undefined;
  const records = new Map<string, TaskRecord>();
  for (const [key, column] of columns)
    for (const [name, cell] of partsOf(column).slice(0, MOST_ROWS + 1)) {
      const label = type === 'object' ? name : undefined;
      const record = records.get(name) ?? { line: tree.lineOf(cell), label, fields: [] };
      record.fields.push({ path: [key], text: tree.textOf(cell) });
      records.set(name, record);
    }
  return { records: [...records.values()], beside: members.filter((member) => !columns.includes(member)) };
}

/** `{"a": {"wcet": 1}}`. At the root, other things may stand among the tasks. */
function keyed(tree: Tree, members: Member[], isRoot: boolean): Records | undefined {
  const isTime = (key: string): boolean => isInput(key) && !/^(unit|processor)$/.test(claimOf(key) ?? '');
  const hasTimes = ({ fields }: TaskRecord): boolean => fields.some(({ path }) => path.some(isTime));
  const hasList = members.some(
    ([key, { children }]) => children?.[0]?.type === 'object' || TASK_LIST.test(key),
  );
  const objects = members
    .filter((member) => member[1].type === 'object' && !DEFAULTS.test(member[0]) && !isList(member))
    .filter(([key]) => !(hasList && (UNITS.test(key) || TEMPLATES.test(key))))
    .map(([key, value]) => recordOf(tree, value, key));
  if (!objects.some(hasTimes)) return undefined;
  const records = objects.filter((own) => hasTimes(own) || !(isRoot || ABOUT_ALL.test(own.label as string)));
  const labels = new Set(records.map(({ label }) => label));
  return { records, beside: members.filter(([key]) => !labels.has(key)).slice(0, MOST_COLUMNS) };
}

/** The node as a table, if it has the shape of one. At the root, that may be a single task. */
export function recordsIn(tree: Tree, node: Node, isRoot: boolean): Records | undefined {
  if (node.type === 'array') return listed(tree, node.children ?? []);
  const members = membersOf(node);
  const columns = byColumn(tree, members, 'array') ?? byColumn(tree, members, 'object');
  const isTask = isRoot && members.every(([, own]) => isScalar(own) || isFlatList(own)) && areTimes(members);
  return columns ?? (isTask ? { records: [recordOf(tree, node)], beside: [] } : keyed(tree, members, isRoot));
}
