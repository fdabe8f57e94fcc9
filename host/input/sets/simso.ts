// SimSo's XML. Its times are milliseconds, which it cuts down to whole processor cycles.
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import Fraction from 'fraction.js';
import { InputError, type Location, messageOf } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import type { TaskSet } from '../../model/tasks.ts';
import { formatTime, toTime } from '../../model/time.ts';
import { parseQuantity } from '../cells/quantity.ts';
import { concernOf } from '../cells/title-meaning.ts';
import { MOST_NESTING, MOST_ROWS, TOO_DEEP, tooMany } from '../file/limits.ts';
import { lineFinder, type TextFile } from '../file/text-file.ts';
import { findProcessor, onOneProcessor, parsePins } from './processors.ts';
import { keyedSet, type ReadTaskSet } from './reading.ts';

const ATTRIBUTES = '@';
const PLACE = XMLParser.getMetaDataSymbol() as unknown as symbol;

/** The attributes of a task that are used, and as what. `cpu` is a field that partitioned schedulers declare. */
const USES: Record<string, string> = {
  name: 'name',
  task_type: 'type',
  WCET: 'wcet',
  period: 'period',
  deadline: 'deadline',
  activationDate: 'offset',
  list_activation_dates: 'arrival',
  cpu: 'processor',
};

type Task = TaskSet['tasks'][number];
type Parsed = Record<string | symbol, unknown>;

class Element {
  readonly at: Location;
  readonly #parsed: Parsed;
  readonly #locate: (offset: number) => Location;

  constructor(parsed: Parsed, locate: (offset: number) => Location) {
    this.#parsed = parsed;
    this.#locate = locate;
    this.at = locate((parsed[PLACE] as { startIndex?: number } | undefined)?.startIndex ?? 0);
  }

  children(name: string): Element[] {
    const found = (this.#parsed[name] ?? []) as unknown[];
    return found.map((own) => new Element(typeof own === 'object' ? (own as Parsed) : {}, this.#locate));
  }

  attributes(): string[] {
    return Object.keys(this.#parsed[ATTRIBUTES] ?? {});
  }

  text(attribute: string): string | undefined {
    return (this.#parsed[ATTRIBUTES] as Record<string, string> | undefined)?.[attribute];
  }

  number(attribute: string, text = this.text(attribute) ?? ''): Fraction {
    const { value, unit } = parseQuantity(text, attribute, this.at);
    if (unit) throw new InputError(`${attribute} ${quoted(text)} must be a plain number`, this.at);
    return value;
  }

  numberOr(attribute: string, usual: number): Fraction {
    return this.text(attribute) === undefined ? new Fraction(usual) : this.number(attribute);
  }
}

function parseXml({ file, text }: TextFile): Element {
  const lineAt = lineFinder(text);
  const locate = (offset: number): Location => ({ file, line: lineAt(offset) });
  // Entities that a file defines itself can expand without bound, and SimSo writes none.
  const doctype = text.search(/<!DOCTYPE/i);
  if (doctype >= 0) throw new InputError('has a DOCTYPE, which SimSo files do not', locate(doctype));
  const validity = XMLValidator.validate(text.trimStart());
  if (validity !== true) {
    const line = validity.err.line + lineAt(text.length - text.trimStart().length) - 1;
    throw new InputError(`is not valid XML: ${validity.err.msg.slice(0, 200)}`, { file, line });
  }
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    attributesGroupName: ATTRIBUTES,
    htmlEntities: true,
    captureMetaData: true,
    maxNestedTags: MOST_NESTING,
    isArray: (_name, _path, _leaf, isAttribute) => !isAttribute,
  });
  try {
    return new Element(parser.parse(text), locate);
  } catch (error) {
    const cause = /nested/i.test(messageOf(error)) ? TOO_DEEP : `is not valid XML: ${messageOf(error)}`;
    throw new InputError(cause, { file });
  }
}

function judgeUnmodelled(simulation: Element, elements: Element[], source: TextFile): void {
  const [sched] = simulation.children('sched');
  const policy = sched?.text('class') ?? sched?.text('className');
  if (policy && !/(^|[./\\])(P_|G_)?EDF(_mono|2)?(\.py)?$/.test(policy))
    source.warn(`the policy ${quoted(policy)} is not modelled, and EDF is used`, sched?.at.line);
  const etm = simulation.text('etm') ?? 'wcet';
  const why = `the execution-time model ${quoted(etm)} is not modelled: every job takes its WCET`;
  // Only that one never takes longer.
  if (etm === 'acet') source.warn(why, simulation.at.line);
  else if (etm !== 'wcet') source.leaveOut('etm', why, simulation.at.line);
  for (const element of sched ? [sched, ...elements] : elements)
    for (const name of element.attributes().filter((own) => !Object.hasOwn(USES, own) && own !== 'speed')) {
      const concern = concernOf(name, [element.text(name) ?? '']);
      if (concern) source.leaveOut(name, concern, element.at.line);
    }
  const aborting = elements.find((own) => own.text('WCET') && (own.text('abort_on_miss') ?? 'yes') === 'yes');
  const onMiss = 'abort_on_miss is not read: late jobs run on, unless --on-miss is "abort"';
  if (aborting) source.warn(onMiss, aborting.at.line);
}

function readTask(task: Element, name: string, cyclesPerMs: Fraction, speed: Fraction): Task {
  const whole = (time: Fraction): Fraction => time.mul(cyclesPerMs).floor().div(cyclesPerMs);
  const common = { name, line: task.at.line as number };
  const type = task.text('task_type') ?? (task.text('periodic') === 'no' ? 'APeriodic' : 'Periodic');
  const chained =
    'starts or is started by another task (APeriodic, followed_by), and precedence is not modelled';
  if (type === 'APeriodic' || task.text('followed_by'))
    throw new InputError(`${quoted(name)} ${chained}`, task.at);
  const wcet = toTime(whole(task.number('WCET')).div(speed));
  if (type === 'Sporadic') {
    const dates = (task.text('list_activation_dates') ?? '').split(',').filter((date) => date.trim() !== '');
    const releases = dates.map((date) => toTime(whole(task.number('list_activation_dates', date))));
    return { ...common, wcet, releases, deadline: toTime(task.number('deadline')) };
  }
  if (type !== 'Periodic') throw new InputError(`the task_type ${quoted(type)} is unknown`, task.at);
  const period = whole(task.number('period'));
  const deadline = task.text('deadline') === undefined ? period : task.number('deadline');
  const offset = toTime(whole(task.numberOr('activationDate', 0)));
  return { ...common, wcet, period: toTime(period), deadline: toTime(deadline), offset };
}

export function parseSimulation(source: TextFile): Element {
  const [simulation] = parseXml(source).children('simulation');
  if (!simulation) throw new InputError('is XML, but not from SimSo: it has no <simulation>', source);
  return simulation;
}

export function readSimso(simulation: Element, source: TextFile): ReadTaskSet {
  const within = (group: string, name: string): Element[] =>
    simulation.children(group).flatMap((element) => element.children(name));
  const processors = within('processors', 'processor');
  const placed = within('tasks', 'task').map((task, index) => ({
    task,
    name: task.text('name')?.trim() || `T${index + 1}`,
    line: task.at.line,
    pins: parsePins(task.text('cpu') ?? ''),
  }));
  if (placed.length > MOST_ROWS) throw new InputError(tooMany('tasks', MOST_ROWS), source);
  const ids = processors.map((element, index) => element.text('id') ?? String(index + 1));
  const { options } = source;
  const chosen = findProcessor(ids, String(options.processor));
  const processor = processors[ids.indexOf(chosen ?? '')] ?? processors[0];
  const own =
    ids.length === 1 && chosen ? { ...source, options: { ...options, processor: undefined } } : source;
  const declared = { count: ids.length, line: processors[1]?.at.line };
  const { taken, assumed, skipped } = onOneProcessor(placed, own, declared);

  const cyclesPerMs = simulation.numberOr('cycles_per_ms', 1_000_000);
  const speed = processor?.numberOr('speed', 1) ?? new Fraction(1);
  if (cyclesPerMs.n === 0n) throw new InputError('cycles_per_ms must be above 0', simulation.at);
  if (speed.n === 0n) throw new InputError('speed must be above 0', processor?.at);
  if (!speed.equals(1) || processors.some((other) => !other.numberOr('speed', 1).equals(speed)))
    assumed.push(`speed = ${formatTime(speed)}`);
  const elements = taken.map(({ task }) => task);
  judgeUnmodelled(simulation, processor ? [processor, ...elements] : elements, source);

  const filled = new Set(elements.flatMap((task) => task.attributes().filter((name) => task.text(name))));
  const uses = Object.entries(USES).filter(([column]) => filled.has(column));
  const unused = [...filled].filter((name) => !Object.hasOwn(USES, name));
  const tasks = taken.map(({ task, name }) => readTask(task, name, cyclesPerMs, speed));
  for (const task of tasks.filter((it) => 'releases' in it && it.releases.length === 0))
    source.leaveOut(task.name, 'it is Sporadic, but has no list_activation_dates to say when', task.line);
  return keyedSet(
    { tasks, unit: 'ms', file: source.file },
    { format: 'SimSo', uses, assumed, unused, skipped },
  );
}
