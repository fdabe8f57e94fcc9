import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { EVENT_ID, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml';
import { quoted } from '../../base/text.ts';
import * as limits from '../file/limits.ts';
import { failAt, type TextFile } from '../file/text-file.ts';
import { aliased, type Node, Tree } from './tree.ts';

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

function eventsOf(source: TextFile): Event[] {
  let values = 0;
  for (const { index } of source.text.matchAll(BEFORE_A_VALUE))
    if (++values > limits.MOST_VALUES) failAt(source, index, limits.TOO_MANY_VALUES);
  try {
    // The parser counts a little more than we do; the exact limit is checked below.
    return parseEvents(source.text, { maxDepth: limits.MOST_NESTING + 2 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const cause = error.reason.includes('maxDepth') ? limits.TOO_DEEP : `is not valid YAML: ${error.reason}`;
    return failAt(source, error.mark?.position ?? 0, cause);
  }
}

function scalarOf(event: ScalarEvent, { text: whole }: TextFile, near: number): Measured {
  const text = getScalarValue(whole, event);
  const value = event.style === SCALAR_STYLE.PLAIN && /^(~|null)$/i.test(text) ? '' : text;
  const offset = event.valueStart < 0 ? near : event.valueStart;
  return { node: { type: 'string', offset, length: 0, value }, size: text.length + 1, depth: 0 };
}

function collectionOf({ type, start: offset }: SequenceEvent | MappingEvent, parts: Measured[]): Measured {
  const nodes = parts.map(({ node }) => node);
  const [kind, children] = type === EVENT_ID.MAPPING ? ['object', propertiesOf(nodes)] : ['array', nodes];
  return {
    node: { type: kind as Node['type'], offset, length: 0, children },
    size: parts.reduce((sum, { size }) => sum + size, 1),
    depth: parts.reduce((most, { depth }) => Math.max(most, depth), 0) + 1,
  };
}

/** Builds from the parser's events, where numbers are still text and no digit is lost. */
export function parseYaml(file: TextFile): Tree {
  const source = { ...file, text: file.text.replaceAll('\u00a0', ' ').replace(CLOSING_LINE, ' $&') };
  const [events, anchors] = [eventsOf(source).values(), new Map<string, Measured>()];

  /** The values up to the end of a collection, or those of all documents. `near` places one that is left out. */
  function itemsFrom(near: number): Measured[] {
    const items: Measured[] = [];
    for (let event = events.next().value; event && event.type !== EVENT_ID.POP; event = events.next().value) {
      if (event.type === EVENT_ID.DOCUMENT) items.push(...itemsFrom(near));
      else items.push(measured(event, items.at(-1)?.node.offset ?? near));
    }
    return items;
  }

  function measured(event: AliasEvent | ScalarEvent | SequenceEvent | MappingEvent, near: number): Measured {
    const { anchorStart, anchorEnd } = event;
    const anchor = anchorStart < 0 ? '' : source.text.slice(anchorStart, anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const cause = `is not valid YAML: the alias ${quoted(anchor)} has no anchor before it`;
      const own = anchors.get(anchor) ?? failAt(source, anchorStart, cause);
      aliased.add(own.node);
      return own;
    }
    const own =
      event.type === EVENT_ID.SCALAR
        ? scalarOf(event, source, near)
        : collectionOf(event, itemsFrom(event.start));
    if (own.depth > limits.MOST_NESTING) failAt(source, own.node.offset, limits.TOO_DEEP);
    if (own.size > limits.MOST_BYTES)
      failAt(source, own.node.offset, `${limits.TOO_LARGE}, with its aliases written out`);
    if (anchor) anchors.set(anchor, own);
    return own;
  }

  const children = itemsFrom(0).flatMap(({ node }) => (node.value === '' ? [] : node));
  const [root = failAt(source, 0, 'is empty'), second] = children;
  return new Tree(source, second ? { type: 'array', offset: 0, length: 0, children } : root, 'YAML');
}
