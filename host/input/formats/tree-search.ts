// Finds the lists of tasks in a JSON or YAML file, wherever they are.
import { isNumeric } from '../cells/cell.ts';
import { SPORADIC, UNPREEMPTED } from '../cells/remarks.ts';
import { claimOf, describesTasks, meaningOf } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
import { USUAL_HEADER } from '../cells/vocabulary.ts';
import { MOST_COLUMNS, MOST_TABLES, tooMany } from '../file/limits.ts';
import { type Candidate, type Grid, LIKENESS, likenessOf } from '../table/grid.ts';
import { type Field, headersOf, recordGrid, type TaskRecord } from '../table/grid-from-records.ts';
import { rowCandidate } from '../table/grid-from-rows.ts';
import type { Row } from '../table/row.ts';
import { isFlatList, isScalar, type Member, type Node, partsOf, type Tree } from './tree.ts';
import { DEFAULTS, settingsOf, TASK_LIST, UNITS } from './tree-settings.ts';
import { fieldsOf, isList, recordsIn } from './tree-shapes.ts';

/** The way to a node, and the members that stand beside it on that way. */
interface Place {
  path: string[];
  beside: Member[];
}

const TITLES = /^(columns|headers?|fields)$/i;
const SHARED = /^(wcet|deadline|period|offset|(?!time ).+ unit|(non)?preemptive|sporadic)$/;
const USUAL_KEYS = USUAL_HEADER.readyJobs.split(',');

const nameOf = ({ path }: Place): string | undefined => path.join('.') || undefined;

/** Where the times are in inner objects, those are the tasks themselves, unless every record has the same ones. */
function holdsOwnTimes(records: TaskRecord[], isListed: boolean): boolean {
  const outer = records.map((own) => ({
    ...own,
    fields: own.fields.filter(({ path }) => path.length === 1),
  }));
  if (describesTasks([...headersOf(outer).values()])) return true;
  const [shape, other] = new Set(
    records.map(({ fields }) => [...new Set(fields.flatMap(({ path }) => path.slice(0, -1)))].sort().join()),
  );
  const claims = [...headersOf(records).values()].map(claimOf).filter((claim) => claim && claim !== 'name');
  const isAlike = other === undefined && (records.length > 1 || isListed);
  return isAlike && (!shape?.includes(',') || new Set(claims).size === claims.length);
}

/** What a member beside the list says of every task: defaults, a common time or kind, or the columns' units. */
function sharedFields(tree: Tree, [key, value]: Member): Field[] {
  if (DEFAULTS.test(key)) return fieldsOf(tree, value);
  if (UNITS.test(key))
    return fieldsOf(tree, value).map((own) => ({ ...own, path: [`${own.path.join(' ')} unit`] }));
  if (!isScalar(value)) return [];
  const [text, { kind, role }] = [tree.textOf(value), meaningOf(key)];
  const isShared =
    SHARED.test(parseHeader(key).words.join(' ')) ||
    (kind === 'word' && (role === 'jitter' || role === 'blocking')) ||
    (/^\S+( \S+)?$/.test(text) && role !== 'name' && (SPORADIC.test(text) || UNPREEMPTED.test(text)));
  return isShared ? [{ path: [key], text }] : [];
}

/** For `cpu0: [...]`, and for `cores: [{id: 0, tasks: [...]}]`. */
function processorOf(tree: Tree, { path, beside }: Place): string | undefined {
  const step = path.findIndex((key) => /^(cpu|core|processor)(s|[ _-]?\d+)$/i.test(key));
  if (step < 0 || !/s$/i.test(path[step] as string)) return path[step];
  const id = beside.findLast(([key, value]) => /^(id|cpu|core)$/i.test(key) && isScalar(value))?.[1];
  return id ? tree.textOf(id) : path[step + 1];
}

function gridOf(tree: Tree, records: TaskRecord[], place: Place): Grid {
  const { source, format } = tree;
  const isName = ({ path }: Field): boolean => claimOf(path.join('.')) === 'name';
  const names = new Set(records.map(({ label, fields }) => label ?? fields.find(isName)?.text));
  return recordGrid(records, {
    source,
    format,
    table: nameOf(place),
    ...settingsOf(tree, place.beside, names),
  });
}

/** `[[1, 5], [2, 8]]`, or `{"a": [1, 5]}` */
function asRows(tree: Tree, node: Node, place: Place): Candidate | undefined {
  const rows = partsOf(node);
  const areRows = rows.length > 0 && rows.every(([, row]) => isFlatList(row) && row.children?.[1]);
  if (!areRows || recordsIn(tree, node, false)) return undefined;
  const lineOf = (row: Node, label?: string): Row => ({
    line: tree.lineOf(row),
    label,
    cells: tree.textsOf(row),
  });
  const lines = rows.map(([label, row]) => lineOf(row, node.type === 'array' ? undefined : label));
  const [, titles] = place.beside.findLast(([key, value]) => TITLES.test(key) && isFlatList(value)) ?? [];
  if (titles) lines.unshift(lineOf(titles));
  const { source, format } = tree;
  const candidate = rowCandidate({ source, format, table: nameOf(place), lines, usualMark: '.' });
  const open = (): Grid => {
    const [grid, { settings, skipped }] = [candidate.open(), settingsOf(tree, place.beside, new Set())];
    return { ...grid, settings, skipped: [...grid.skipped, ...skipped] };
  };
  return { ...candidate, open };
}

function asRecords(tree: Tree, node: Node, place: Place): Candidate | undefined {
  const [name, line] = [nameOf(place), tree.lineOf(node)];
  if (node.type === 'array' && !node.children?.length) {
    const open = (): Grid => ({ ...gridOf(tree, [], place), headers: USUAL_KEYS.map(parseHeader), given: 0 });
    return { name, line, likeness: LIKENESS.numbers, open };
  }
  const own = recordsIn(tree, node, place.path.length === 0);
  if (!own) return undefined;
  const all = [...place.beside, ...own.beside];
  const defaults = all.flatMap((member) => sharedFields(tree, member)).slice(0, MOST_COLUMNS);
  const records = own.records.map(({ fields, ...rest }) => {
    const missing = defaults.filter(({ path }) => !fields.some((field) => field.path.join() === path.join()));
    return { ...rest, fields: [...fields, ...missing] };
  });
  const hasNumbers = records.some(({ fields }) => fields.some(({ text }) => isNumeric(text)));
  const likeness = likenessOf([...headersOf(records).values()], hasNumbers);
  if (likeness === LIKENESS.tasks && !holdsOwnTimes(records, node.type === 'array')) return undefined;
  const open = (): Grid => {
    if (node.type === 'array') for (const item of node.children ?? []) tree.members(item, 'each entry');
    return gridOf(tree, records, {
      ...place,
      beside: all.filter((it) => sharedFields(tree, it).length === 0),
    });
  };
  return { name, line, likeness, open, processor: processorOf(tree, place) };
}

export function treeCandidates(tree: Tree): Candidate[] {
  const found: Candidate[] = [];
  function visit(node: Node, place: Place): void {
    const rows = asRows(tree, node, place);
    const candidate = rows ?? asRecords(tree, node, place);
    if (candidate && found.push(candidate) > MOST_TABLES) tree.fail(node, tooMany('lists', MOST_TABLES));
    const isTable = candidate?.likeness === LIKENESS.tasks;
    if (rows || (isTable && node.type === 'array')) return;

    // A list that stands among tasks under their names may hold tasks too.
    const parts = partsOf(node).filter((part) => !isTable || part[1].type === 'array' || isList(part));
    const members = node.type === 'array' ? [] : parts.slice(0, MOST_COLUMNS);
    for (const [key, value] of parts) {
      if (isScalar(value) || (!value.children?.length && !TASK_LIST.test(key))) continue;
      const beside = [...place.beside, ...members.filter(([, other]) => other !== value)];
      visit(value, { path: [...place.path, key], beside });
    }
  }
  if (!isScalar(tree.root)) visit(tree.root, { path: [], beside: [] });
  const advice = 'Give each task the keys name, wcet and period, or each job id, deadline and remaining.';
  const open = (): never =>
    tree.fail(tree.root, `is ${tree.format}, but has no list of tasks or jobs`, advice);
  return found.length > 0 ? found : [{ likeness: LIKENESS.nothing, open }];
}
