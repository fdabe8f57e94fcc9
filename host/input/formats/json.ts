import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import type { ZodType } from 'zod';
import { MOST_NESTING, TOO_DEEP, TOO_MANY_VALUES } from '../file/limits.ts';
import { failAt, readTextFile, type TextFile } from '../file/text-file.ts';
import { type Node, Tree } from './tree.ts';

function parseJson(source: TextFile, mostValues: number): Node {
  // The parser recurses, so depth is checked on the way in.
  let [depth, values] = [0, 0];
  const enter = (at: number): boolean => ++depth <= MOST_NESTING || failAt(source, at, TOO_DEEP);
  const leave = (): number => depth--;
  const onLiteralValue = (_: unknown, at: number): unknown =>
    ++values > mostValues && failAt(source, at, TOO_MANY_VALUES);
  const onError = (code: number, offset: number): never => {
    const words = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
    return failAt(source, offset, `is not valid JSON: ${words.toLowerCase()}`);
  };
  const nesting = { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave };
  visit(source.text, { ...nesting, onLiteralValue, onError }, { allowTrailingComma: true });
  return parseTree(source.text, [], { allowTrailingComma: true }) ?? failAt(source, 0, 'is empty');
}

/** JSON with comments and trailing commas. */
export class JsonDocument extends Tree {
  constructor(source: TextFile, mostValues = Number.POSITIVE_INFINITY) {
    super(source, parseJson(source, mostValues), 'JSON');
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
}

export async function readJsonFile(file: string): Promise<JsonDocument> {
  return new JsonDocument(await readTextFile(file));
}
