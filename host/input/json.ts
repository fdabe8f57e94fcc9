import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
  visit,
} from 'jsonc-parser';
import type { ZodType } from 'zod';
import { InputError } from '../base/errors.ts';
import { lineFinder, readTextFile, type TextFile } from './text-file.ts';

export const MOST_NESTING = 64;

export type { Node };

/** JSON with comments and trailing commas, which remembers where everything stood. */
export class JsonDocument {
  readonly source: TextFile;
  readonly root: Node;
  readonly #lineAt: (offset: number) => number;

  constructor(source: TextFile) {
    this.source = source;
    this.#lineAt = lineFinder(source.text);
    this.#checkShape();
    const root = parseTree(source.text, [] as ParseError[], { allowTrailingComma: true });
    this.root = root ?? this.#failAt(0, 'is empty');
  }

  lineOf(node: Node): number {
    return this.#lineAt(node.offset);
  }

  fail(node: Node, cause: string, advice?: string): never {
    throw new InputError(cause, { file: this.source.file, line: this.lineOf(node), advice });
  }

  /** An object's keys and values, in order and with repeats. */
  members(node: Node, what: string): [key: string, value: Node][] {
    if (node.type !== 'object') this.fail(node, `${what} must be an object`);
    return (node.children ?? []).map(({ children: [key, value] = [] }) => [key?.value, value as Node]);
  }

  /** A value as it was typed, so that no digit of a number is lost. */
  textOf(node: Node, what: string): string {
    if (node.type === 'object' || node.type === 'array') this.fail(node, `${what} must be a single value`);
    if (node.type === 'number') return this.source.text.slice(node.offset, node.offset + node.length);
    return String(node.value ?? '');
  }

  parse<T>(schema: ZodType<T>): T {
    const result = schema.safeParse(getNodeValue(this.root));
    if (result.success) return result.data;
    const { path = [], message = '' } = result.error.issues[0] ?? {};
    const steps = path.filter((step) => typeof step !== 'symbol');
    // A missing key is reported at the object that lacks it.
    const nearest = steps
      .map((_, cut) => findNodeAtLocation(this.root, steps.slice(0, steps.length - cut)))
      .find(Boolean);
    return this.fail(nearest ?? this.root, steps.length > 0 ? `${steps.join('.')}: ${message}` : message);
  }

  #failAt(offset: number, cause: string): never {
    throw new InputError(cause, { file: this.source.file, line: this.#lineAt(offset) });
  }

  /** The parser recurses, so depth is checked on the way in. */
  #checkShape(): void {
    let depth = 0;
    const enter = (offset: number): void => {
      if (++depth > MOST_NESTING)
        this.#failAt(offset, `is nested deeper than the limit of ${MOST_NESTING} levels`);
    };
    const leave = (): number => depth--;
    const onError = (code: number, offset: number): never =>
      this.#failAt(
        offset,
        `is not valid JSON: ${printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase()}`,
      );
    const visitor = {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onError,
    };
    visit(this.source.text, visitor, { allowTrailingComma: true });
  }
}

export async function readJsonFile(file: string): Promise<JsonDocument> {
  return new JsonDocument(await readTextFile(file));
}
