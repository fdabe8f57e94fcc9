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
import { InputError } from '../../base/errors.ts';
import { MOST_NESTING, TOO_DEEP, TOO_MANY_VALUES } from '../file/limits.ts';
import { lineFinder, readTextFile, type TextFile } from '../file/text-file.ts';
import { Tree } from './tree.ts';

function parseJson({ file, text }: TextFile, mostValues: number): Node {
  const failAt = (offset: number, cause: string): never => {
    throw new InputError(cause, { file, line: lineFinder(text)(offset) });
  };
  // The parser recurses, so depth is checked on the way in.
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > MOST_NESTING) failAt(offset, TOO_DEEP);
  };
  const leave = (): number => depth--;
  const onError = (code: number, offset: number): never =>
    failAt(
      offset,
      `is not valid JSON: ${printParseErrorCode(code)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase()}`,
    );
  let values = 0;
  const onLiteralValue = (_: unknown, offset: number): void => {
    if (++values > mostValues) failAt(offset, TOO_MANY_VALUES);
  };
  const visitor = {
    onLiteralValue,
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onError,
  };
  visit(text, visitor, { allowTrailingComma: true });
  return parseTree(text, [] as ParseError[], { allowTrailingComma: true }) ?? failAt(0, 'is empty');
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
