import {
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
  YAMLException,
} from 'js-yaml';
import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import {
  MOST_BYTES,
  MOST_NESTING,
  MOST_VALUES,
  TOO_DEEP,
  TOO_LARGE,
  TOO_MANY_VALUES,
} from '../file/limits.ts';
import { lineFinder, type TextFile } from '../file/text-file.ts';
import { type Node, Tree } from './tree.ts';

/** A dash, a colon or a comma. Counting these refuses a huge file sooner than parsing it would. */
const BEFORE_A_VALUE = /^---|^[ \t]*-(?=\s)(?![^\n:]{0,200}:)|:(?=\s)|,(?![^\n:,]{0,200}:)/gm;
/** YAML wants a closing bracket further right than its key, but people write it right below, as in JSON. */
const CLOSING_LINE = /^ *[\]}][\]}, \t]*(#.*)?$/gm;

/** A value, and how large and deep it is with its aliases written out. */
interface Measured {
  node: Node;
  size: number;
  depth: number;
}

/** Of keys and values in turn. A key `<<` brings in those of other mappings that this one lacks. */
function propertiesOf(nodes: Node[]): Node[] {
  const [own, sources]: [Node[], Node[]] = [[], []];
  for (let at = 0; at < nodes.length; at += 2) {
    const [key, value] = [nodes[at] as Node, nodes[at + 1] as Node];
    if (key.value === '<<') sources.push(value);
    else {
      const name = key.children ? { ...key, value: '' } : key;
      own.push({ type: 'property', offset: key.offset, length: 0, children: [name, value] });
    }
  }
  if (sources.length === 0) return own;
  const keyOf = (property: Node): string => property.children?.[0]?.value;
  const keys = new Set(own.map(keyOf));
  const merged = sources
    .flatMap((node) => (node.type === 'array' ? (node.children ?? []) : node))
    .flatMap((node) => (node.type === 'object' ? (node.children ?? []) : []))
    .filter((property) => !keys.has(keyOf(property)) && keys.add(keyOf(property)));
  return [...own, ...merged];
}

/** Builds from the parser's events, where numbers are still text and no digit is lost. */
class Converter {
  readonly #source: TextFile;
  readonly #anchors = new Map<string, Measured>();
  readonly #events: Iterator<Event, undefined>;

  constructor(source: TextFile) {
    this.#source = source;
    this.#events = this.#parse().values();
  }

  fail(offset: number, cause: string): never {
    throw new InputError(cause, { file: this.#source.file, line: lineFinder(this.#source.text)(offset) });
  }

  #parse(): Event[] {
    let values = 0;
    for (const { index } of this.#source.text.matchAll(BEFORE_A_VALUE))
      if (++values > MOST_VALUES) this.fail(index, TOO_MANY_VALUES);
    try {
      // The parser counts a little more than we do; the exact limit is checked below.
      return parseEvents(this.#source.text, { maxDepth: MOST_NESTING + 2 });
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const cause = error.reason.includes('maxDepth') ? TOO_DEEP : `is not valid YAML: ${error.reason}`;
      return this.fail(error.mark?.position ?? 0, cause);
    }
  }

  /** The values up to the end of a collection, or those of all documents. `near` places one that is left out. */
  items(near: number): Measured[] {
    const items: Measured[] = [];
    for (let event = this.#events.next().value; event; event = this.#events.next().value) {
      if (event.type === EVENT_ID.POP) break;
      if (event.type === EVENT_ID.DOCUMENT) items.push(...this.items(near));
      else if (event.type === EVENT_ID.ALIAS) items.push(this.#alias(event.anchorStart, event.anchorEnd));
      else items.push(this.#convert(event, items.at(-1)?.node.offset ?? near));
    }
    return items;
  }

  #alias(start: number, end: number): Measured {
    const name = this.#source.text.slice(start, end);
    return (
      this.#anchors.get(name) ??
      this.fail(start, `is not valid YAML: the alias ${quoted(name)} has no anchor before it`)
    );
  }

  #convert(event: ScalarEvent | SequenceEvent | MappingEvent, near: number): Measured {
    const measured = event.type === EVENT_ID.SCALAR ? this.#scalar(event, near) : this.#collection(event);
    const { offset } = measured.node;
    if (measured.depth > MOST_NESTING) this.fail(offset, TOO_DEEP);
    if (measured.size > MOST_BYTES) this.fail(offset, `${TOO_LARGE}, with its aliases written out`);
    if (event.anchorStart >= 0)
      this.#anchors.set(this.#source.text.slice(event.anchorStart, event.anchorEnd), measured);
    return measured;
  }

  #scalar(event: ScalarEvent, near: number): Measured {
    const text = getScalarValue(this.#source.text, event);
    const isNull = event.style === SCALAR_STYLE.PLAIN && /^(~|null)$/i.test(text);
    const offset = event.valueStart < 0 ? near : event.valueStart;
    return {
      node: { type: 'string', offset, length: 0, value: isNull ? '' : text },
      size: text.length + 1,
      depth: 0,
    };
  }

  #collection({ type, start: offset }: SequenceEvent | MappingEvent): Measured {
    const isMapping = type === EVENT_ID.MAPPING;
    const parts = this.items(offset);
    const nodes = parts.map(({ node }) => node);
    return {
      node: {
        type: isMapping ? 'object' : 'array',
        offset,
        length: 0,
        children: isMapping ? propertiesOf(nodes) : nodes,
      },
      size: parts.reduce((sum, { size }) => sum + size, 1),
      depth: parts.reduce((most, { depth }) => Math.max(most, depth), 0) + 1,
    };
  }
}

export function parseYaml(file: TextFile): Tree {
  const source = { ...file, text: file.text.replaceAll('\u00a0', ' ').replace(CLOSING_LINE, ' $&') };
  const converter = new Converter(source);
  const roots = converter.items(0).flatMap(({ node }) => (node.value === '' ? [] : node));
  const [root = converter.fail(0, 'is empty')] = roots;
  return new Tree(
    source,
    roots.length > 1 ? { type: 'array', offset: 0, length: 0, children: roots } : root,
    'YAML',
  );
}
