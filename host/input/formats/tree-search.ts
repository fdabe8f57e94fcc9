// Finds the lists of tasks in a JSON or YAML file, wherever they are.
import { isNumeric } from '../cells/cell.ts';
import { claimOf, claimsOf, describesTasks } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
import { USUAL_HEADER } from '../cells/vocabulary.ts';
import { MOST_COLUMNS, MOST_TABLES, tooMany } from '../file/limits.ts';
import type { ReadOptions } from '../file/options.ts';
import { type Candidate, type Grid, LIKENESS, likenessOf } from '../table/grid.ts';
import { type Field, headersOf, recordGrid, type TaskRecord } from '../table/grid-from-records.ts';
import { rowCandidate } from '../table/grid-from-rows.ts';
import { isFlatList, isScalar, type Member, membersOf, type Node, type Tree } from './tree.ts';
import { DEFAULTS, settingsOf, TASK_LIST, UNITS } from './tree-settings.ts';
import { RecordReader } from './tree-shapes.ts';

/** The way to a node, and the members that stand beside it on that way. */
interface Place {
  path: string[];
  beside: Member[];
}

const TITLES = /^(columns|headers?|fields)$/i;
const USUAL_KEYS = USUAL_HEADER.readyJobs.split(',');

const nameOf = ({ path }: Place): string | undefined => path.join('.') || undefined;

/** Where the times are in inner objects, those are the tasks themselves, unless every record has the same ones. */
function holdsOwnTimes(records: TaskRecord[], isList: boolean): boolean {
  const outer = records.map((record) => ({
    ...record,
    fields: record.fields.filter(({ path }) => path.length === 1),
  }));
  if (describesTasks(claimsOf([...headersOf(outer).values()]))) return true;
  const shapes = new Set(
    records.map(({ fields }) => [...new Set(fields.flatMap(({ path }) => path.slice(0, -1)))].sort().join()),
  );
  const claims = [...headersOf(records).values()]
    .flatMap((header) => claimOf(header) ?? [])
    .filter((claim) => claim !== 'name');
  const hasOneInner = ![...shapes].join().includes(',');
  return (
    shapes.size === 1 &&
    (records.length > 1 || isList) &&
    (hasOneInner || new Set(claims).size === claims.length)
  );
}

class Search {
  readonly found: Candidate[] = [];
  /** The lists of tasks that each stand under a processor, as records that name it. */
  readonly #placed = new Map<Candidate, TaskRecord[]>();
  readonly #tree: Tree;
  readonly #reader: RecordReader;
  readonly #options: ReadOptions;

  constructor(tree: Tree, options: ReadOptions) {
    this.#tree = tree;
    this.#reader = new RecordReader(tree);
    this.#options = options;
  }

  visit(node: Node, place: Place): void {
    if (isScalar(node)) return;
    const rows = this.#asRows(node, place);
    const candidate = rows ?? this.#asRecords(node, place) ?? this.#asEmptyList(node, place);
    if (candidate && this.found.push(candidate) > MOST_TABLES)
      this.#tree.fail(node, tooMany('lists', MOST_TABLES));
    const isTable = candidate?.likeness === LIKENESS.tasks;
    if (rows || (isTable && node.type === 'array')) return;

    // A list that stands among tasks under their names may hold tasks too.
    const members = membersOf(node).filter(([, { type }]) => !isTable || type === 'array');
    const inner =
      node.type === 'array'
        ? (node.children ?? []).map((item, index): Member => [String(index + 1), item])
        : members;
    for (const [key, value] of inner) {
      if (!value.children?.length && !TASK_LIST.test(key)) continue;
      const beside = members.slice(0, MOST_COLUMNS).filter(([, other]) => other !== value);
      this.visit(value, { path: [...place.path, key], beside: [...place.beside, ...beside] });
    }
  }

  /** `[[1, 5], [2, 8]]`, or `{"a": [1, 5]}` */
  #asRows(node: Node, place: Place): Candidate | undefined {
    const rows =
      node.type === 'array'
        ? (node.children ?? []).map((item) => [undefined, item] as const)
        : membersOf(node);
    if (rows.length === 0 || !rows.every(([, row]) => isFlatList(row) && (row.children?.length ?? 0) > 1))
      return undefined;
    if (this.#reader.read(node, false)) return undefined;
    const { source, format } = this.#tree;
    const lines = rows.map(([label, row]) => ({
      line: this.#tree.lineOf(row),
      label,
      cells: this.#reader.textsOf(row),
    }));
    const [, titles] = place.beside.findLast(([key, value]) => TITLES.test(key) && isFlatList(value)) ?? [];
    if (titles)
      lines.unshift({
        line: this.#tree.lineOf(titles),
        label: undefined,
        cells: this.#reader.textsOf(titles),
      });
    const candidate = rowCandidate(
      { source, format, table: nameOf(place), lines, usualMark: '.' },
      this.#options,
    );
    const open = (): Grid => {
      const [grid, { settings, skipped }] = [candidate.open(), settingsOf(this.#tree, place.beside)];
      return { ...grid, settings, skipped: [...grid.skipped, ...skipped] };
    };
    return { ...candidate, open };
  }

  #asRecords(node: Node, place: Place): Candidate | undefined {
    const own = this.#reader.read(node, place.path.length === 0);
    if (!own) return undefined;
    const beside = [...place.beside, ...own.beside];
    const shared = beside
      .map((member) => [member[0], this.#sharedFields(member)] as const)
      .filter(([, fields]) => fields.length > 0);
    const defaults = shared.flatMap(([, fields]) => fields).slice(0, MOST_COLUMNS);
    const records = own.records.map(({ fields, ...rest }) => {
      const missing = defaults.filter(
        ({ path }) => !fields.some((field) => field.path.join() === path.join()),
      );
      return { ...rest, fields: [...fields, ...missing] };
    });
    const hasNumbers = records.some(({ fields }) => fields.some(({ text }) => isNumeric(text)));
    const likeness = likenessOf([...headersOf(records).values()], hasNumbers);
    if (likeness === LIKENESS.tasks && !holdsOwnTimes(records, node.type === 'array')) return undefined;
    const open = (): Grid => {
      if (node.type === 'array')
        for (const item of node.children ?? []) this.#tree.members(item, 'each entry');
      return this.#grid(records, {
        ...place,
        beside: beside.filter(([key]) => !shared.some(([own]) => own === key)),
      });
    };
    const candidate = { name: nameOf(place), line: this.#tree.lineOf(node), likeness, open };
    const text = likeness === LIKENESS.tasks ? this.#processorOf(place) : undefined;
    if (text !== undefined)
      this.#placed.set(
        candidate,
        records.map(({ fields, ...rest }) => ({
          ...rest,
          fields: [...fields, { path: ['processor'], text }],
        })),
      );
    return candidate;
  }

  /** What a member beside the list says of every task: defaults, a common deadline or period, or the columns' units. */
  #sharedFields([key, value]: Member): Field[] {
    if (DEFAULTS.test(key)) return this.#reader.fieldsOf(value);
    if (UNITS.test(key))
      return this.#reader
        .fieldsOf(value)
        .map(({ path, text }) => ({ path: [`${path.join(' ')} unit`], text }));
    const isShared =
      isScalar(value) && /^(deadline|period|(?!time ).+ unit)$/.test(parseHeader(key).words.join(' '));
    return isShared ? [{ path: [key], text: this.#tree.textOf(value, key) }] : [];
  }

  /** For `cpu0: [...]`, and for `cores: [{id: 0, tasks: [...]}]`. */
  #processorOf({ path, beside }: Place): string | undefined {
    const step = path.findIndex((key) => /^(cpu|core|processor)(s|[ _-]?\d+)$/i.test(key));
    if (step < 0 || !/s$/i.test(path[step] as string)) return path[step];
    const id = beside.findLast(([key, value]) => /^(id|cpu|core)$/i.test(key) && isScalar(value))?.[1];
    return id ? this.#tree.textOf(id, 'id') : path[step + 1];
  }

  /** The candidates, of which those that are a processor's tasks have become one. */
  merged(): Candidate[] {
    const [first, second] = this.#placed.keys();
    if (!first || !second) return this.found;
    const beside = membersOf(this.#tree.root)
      .filter(([, value]) => isScalar(value))
      .slice(0, MOST_COLUMNS);
    const open = (): Grid => this.#grid([...this.#placed.values()].flat(), { path: [], beside });
    return [
      { ...first, name: undefined, open },
      ...this.found.filter((candidate) => !this.#placed.has(candidate)),
    ];
  }

  #asEmptyList(node: Node, place: Place): Candidate | undefined {
    if (node.type !== 'array' || node.children?.length) return undefined;
    const open = (): Grid => ({ ...this.#grid([], place), headers: USUAL_KEYS.map(parseHeader), given: 0 });
    return { name: nameOf(place), line: this.#tree.lineOf(node), likeness: LIKENESS.numbers, open };
  }

  #grid(records: TaskRecord[], place: Place): Grid {
    const { source, format } = this.#tree;
    const about = { source, format, table: nameOf(place), ...settingsOf(this.#tree, place.beside) };
    return recordGrid(records, about, this.#options.columns);
  }
}

export function treeCandidates(tree: Tree, options: ReadOptions): Candidate[] {
  const search = new Search(tree, options);
  search.visit(tree.root, { path: [], beside: [] });
  if (search.found.length > 0) return search.merged();
  const advice = 'Give each task the keys name, wcet and period, or each job id, deadline and remaining.';
  const open = (): never =>
    tree.fail(tree.root, `is ${tree.format}, but has no list of tasks or jobs`, advice);
  return [{ name: undefined, line: undefined, likeness: LIKENESS.nothing, open }];
}
