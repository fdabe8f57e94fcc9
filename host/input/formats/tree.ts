import type { Node } from 'jsonc-parser';
import { lineFinder, type TextFile } from '../file/text-file.ts';

export type { Node };
/** Values that a YAML alias brings in elsewhere. */
export const aliased = new WeakSet<Node>();
export type Member = [key: string, value: Node];

export const isScalar = (node: Node): boolean => !node.children;
export const isFlatList = (node: Node): boolean =>
  node.type === 'array' && (node.children ?? []).every(isScalar);

/** An object's keys and values, in order and with repeats. Anything else has none. */
export function membersOf(node: Node | undefined): Member[] {
  if (node?.type !== 'object') return [];
  return (node.children ?? []).map(({ children: [key, value] = [] }) => [key?.value, value as Node]);
}

/** Those of a list have their numbers for keys. */
export const partsOf = (node: Node): Member[] =>
  node.type === 'array'
    ? (node.children ?? []).map((item, index) => [`${index + 1}`, item])
    : membersOf(node);

/** The values of a JSON or YAML file, which remember where they stood. */
export class Tree {
  readonly source: TextFile;
  readonly root: Node;
  readonly format: 'JSON' | 'YAML';
  readonly #lineAt: (offset: number) => number;

  constructor(source: TextFile, root: Node, format: Tree['format']) {
    this.source = source;
    this.root = root;
    this.format = format;
    this.#lineAt = lineFinder(source.text);
  }

  lineOf(node: Node): number {
    return this.#lineAt(node.offset);
  }

  fail(node: Node, cause: string, advice?: string): never {
    throw this.source.error(cause, this.lineOf(node), advice);
  }

  /** Of a node that must be an object. */
  members(node: Node, what: string): Member[] {
    if (node.type !== 'object') this.fail(node, `${what} must be an object`);
    return membersOf(node);
  }

  textsOf(list: Node): string[] {
    return (list.children ?? []).map((item) => this.textOf(item));
  }

  /** A value as it was typed, so that no digit of a number is lost. */
  textOf(node: Node, what = 'an item'): string {
    if (node.type === 'object' || node.type === 'array') this.fail(node, `${what} must be a single value`);
    if (node.type === 'number') return this.source.text.slice(node.offset, node.offset + node.length);
    return String(node.value ?? '');
  }
}
