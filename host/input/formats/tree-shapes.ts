// The shapes in which JSON and YAML hold a table: a list of objects, an object of objects, a list for each column.
import { claimOf, describesTasks } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
import { MOST_COLUMNS, MOST_ROWS } from '../file/limits.ts';
import type { Field, TaskRecord } from '../table/grid-from-records.ts';
import { isFlatList, isScalar, type Member, membersOf, type Node, type Tree } from './tree.ts';
import { ABOUT_ALL, DEFAULTS, TASK_LIST, TEMPLATES, UNITS } from './tree-settings.ts';

/** No file of tasks has so many different keys that could name a column. */
const MOST_KEYS = MOST_ROWS / 2;

/** How far below a task its own times are looked for. */
const MOST_DEPTH = 3;
/** Further down than `timing.offset`, an offset or a length is more often that of a frame or of memory. */
const DEEP_INPUTS = /^(period|rate|deadline)$/;

interface Records {
  records: TaskRecord[];
  /** The node's other members. */
  beside: Member[];
}

export class RecordReader {
  readonly #tree: Tree;
  readonly #claims = new Map<string, string | undefined>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** The node as a table, if it has the shape of one. */
  read(node: Node, isRoot: boolean): Records | undefined {
    if (node.type === 'array') return this.#listed(node.children ?? []);
    return (
      this.#byColumn(node) ??
      this.#byColumnAndTask(node) ??
      (isRoot ? this.#single(node) : undefined) ??
      this.#keyed(node, isRoot)
    );
  }

  textsOf(list: Node): string[] {
    return (list.children ?? []).map((item) => this.#tree.textOf(item, 'an item'));
  }

  fieldsOf(node: Node, path: string[] = []): Field[] {
    return membersOf(node).flatMap(([key, value]): Field | Field[] => {
      const field = (text: string): Field => ({ path: [...path, key], text });
      if (isScalar(value)) return field(this.#tree.textOf(value, key));
      if (isFlatList(value)) return field(`[${this.textsOf(value).join(', ')}]`);
      const inner = new Map(membersOf(value).filter(([, part]) => isScalar(part)));
      const [amount, unit] = [inner.get('value'), inner.get('unit')];
      if (amount)
        return field(`${this.#tree.textOf(amount, key)} ${unit ? this.#tree.textOf(unit, key) : ''}`);
      const tells = (inner.size > 0 && this.#isInput(key)) || this.#holdsInput(value, path.length);
      // A deeper value is harmless under a key that is not used, and no number under one that is.
      return tells ? this.fieldsOf(value, [...path, key]) : field(`[${value.type}]`);
    });
  }

  #holdsInput(node: Node, depth: number): boolean {
    const holds = ([key, value]: Member): boolean =>
      isScalar(value)
        ? this.#isInput(key) && (depth === 0 || DEEP_INPUTS.test(this.#claimOf(key) ?? ''))
        : this.#holdsInput(value, depth + 1);
    return depth < MOST_DEPTH && membersOf(node).some(holds);
  }

  #claimOf(key: string): string | undefined {
    if (!this.#claims.has(key) && this.#claims.size < MOST_KEYS)
      this.#claims.set(key, claimOf(parseHeader(key)));
    return this.#claims.get(key);
  }

  #isInput(key: string): boolean {
    return ![undefined, 'name'].includes(this.#claimOf(key));
  }

  #describeTasks(members: Member[]): boolean {
    return describesTasks(members.slice(0, MOST_COLUMNS).flatMap(([key]) => this.#claimOf(key) ?? []));
  }

  #record(node: Node, label?: string): TaskRecord {
    return { line: this.#tree.lineOf(node), label, fields: this.fieldsOf(node) };
  }

  /** `[{"name": "a", "wcet": 1}]`, or `[{"a": {"wcet": 1}}]` */
  #listed(items: Node[]): Records | undefined {
    if (!items.some(({ type }) => type === 'object')) return undefined;
    const records = items.map((item) => {
      const [only, second] = membersOf(item);
      return only && !second && only[1].type === 'object'
        ? this.#record(only[1], only[0])
        : this.#record(item);
    });
    return { records, beside: [] };
  }

  /** `{"wcet": [1, 2], "period": [5, 8]}` */
  #byColumn(node: Node): Records | undefined {
    const members = membersOf(node);
    const lists = members.filter(([, value]) => isFlatList(value));
    // Beside A and B, C and D are tasks.
    if (!this.#describeTasks(lists) || lists.some(([key]) => key === 'A' || key === 'B')) return undefined;
    const columns = lists
      .slice(0, MOST_COLUMNS + 1)
      .map(([key, list]) => ({ key, texts: this.textsOf(list) }));
    const length = Math.min(MOST_ROWS + 1, Math.max(...columns.map(({ texts }) => texts.length)));
    const line = this.#tree.lineOf(node);
    return {
      records: Array.from({ length }, (_, row) => ({
        line,
        fields: columns.map(({ key, texts }) => ({ path: [key], text: texts[row] ?? '' })),
      })),
      beside: members.filter(([, value]) => !isFlatList(value)),
    };
  }

  /** `{"wcet": {"a": 1, "b": 2}, "period": {"a": 5, "b": 8}}` */
  #byColumnAndTask(node: Node): Records | undefined {
    const members = membersOf(node).slice(0, MOST_COLUMNS + 1);
    const columns = members.filter(
      ([, value]) => value.type === 'object' && membersOf(value).every(([, cell]) => isScalar(cell)),
    );
    // The other way round, it is tasks under their names; and a range or a value with its unit is one task's.
    const isColumn = ([, value]: Member): boolean =>
      !this.#describeTasks(membersOf(value)) &&
      !membersOf(value).some(([key]) => /^(value|min|max)$/i.test(key));
    if (!this.#describeTasks(columns) || !columns.every(isColumn)) return undefined;
    const records = new Map<string, TaskRecord>();
    for (const [key, column] of columns)
      for (const [label, cell] of membersOf(column)) {
        const record = records.get(label) ?? { line: this.#tree.lineOf(cell), label, fields: [] };
        record.fields.push({ path: [key], text: this.#tree.textOf(cell, key) });
        records.set(label, record);
      }
    return { records: [...records.values()], beside: members.filter((member) => !columns.includes(member)) };
  }

  /** `{"wcet": 1, "period": 5}` */
  #single(node: Node): Records | undefined {
    const members = membersOf(node);
    const isTask =
      members.every(([, value]) => isScalar(value) || isFlatList(value)) && this.#describeTasks(members);
    return isTask ? { records: [this.#record(node)], beside: [] } : undefined;
  }

  /** `{"a": {"wcet": 1}}`. At the root, other things may stand among the tasks. */
  #keyed(node: Node, isRoot: boolean): Records | undefined {
    const members = membersOf(node);
    const hasTimes = ({ fields }: TaskRecord): boolean =>
      fields.some(({ path }) =>
        path.some((key) => this.#isInput(key) && !/^(unit|processor)$/.test(this.#claimOf(key) ?? '')),
      );
    const hasList = members.some(
      ([key, { type, children }]) =>
        (type === 'array' && children?.[0]?.type === 'object') || TASK_LIST.test(key),
    );
    const objects = members
      .filter(
        ([key, { type }]) =>
          type === 'object' && !DEFAULTS.test(key) && !(hasList && (UNITS.test(key) || TEMPLATES.test(key))),
      )
      .map(([key, value]) => this.#record(value, key));
    if (!objects.some(hasTimes)) return undefined;
    const records = objects.filter(
      (record) => hasTimes(record) || !(isRoot || ABOUT_ALL.test(record.label as string)),
    );
    const labels = new Set(records.map(({ label }) => label));
    return { records, beside: members.filter(([key]) => !labels.has(key)).slice(0, MOST_COLUMNS) };
  }
}
