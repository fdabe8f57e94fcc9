import { createReadStream } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { describeSystemError, isSystemError } from '../../base/output-file.ts';
import { countLeading } from '../../base/search.ts';
import { decode } from './decode.ts';
import { MOST_BYTES, TOO_LARGE } from './limits.ts';
import { type Source, withSource } from './source.ts';

/** A user's file as text, with `\n` for every kind of line end. */
export interface TextFile extends Source {
  text: string;
}

export async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    // Read as a stream, because a pipe or device does not tell its size.
    for await (const chunk of createReadStream(file)) {
      length += chunk.length;
      if (length > MOST_BYTES) throw new InputError(TOO_LARGE, { file });
      chunks.push(chunk);
    }
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new InputError(`cannot be read: ${describeSystemError(error)}`, { file });
  }
  return Buffer.concat(chunks);
}

/** The encoding that the bytes themselves show. Without a mark, UTF-16 shows in the zero half of ASCII. */
function markedEncoding(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  if (bytes.subarray(0, 3).equals(Buffer.from([0xef, 0xbb, 0xbf]))) return 'utf-8';
  return /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200))?.[1];
}

export async function decodeText(bytes: Buffer, source: Source): Promise<TextFile> {
  const known = source.options.encoding ?? markedEncoding(bytes);
  let text = decode(bytes, known ?? 'utf-8');
  const guess =
    text === undefined && known === undefined && (await import('./code-page.ts')).guessCodePage(bytes);
  if (guess) text = decode(bytes, guess);
  if (text === undefined) throw source.error(`cannot be read as ${known ?? 'text'}`);
  if (text.includes('\0')) throw source.error('is not a text file');
  if (guess) source.warn(`is not UTF-8, so it is read as ${guess}; if names look wrong, give --encoding`);
  // Old Windows tools end a file with Ctrl-Z.
  const bare = text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
  return { ...source, text: bare.replace(/\r{1,2}\n|\r/g, '\n') };
}

export function readTextFile(file: string): Promise<TextFile> {
  return withSource(file, {}, async (source) => decodeText(await readBytes(file), source));
}

/** Gives the line, from 1, of an offset into the text. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = Array.from(text.matchAll(/\n/g), ({ index }) => index + 1);
  return (offset) => countLeading(starts, (start) => start <= offset) + 1;
}

export function failAt({ error, text }: TextFile, offset: number, cause: string): never {
  throw error(cause, lineFinder(text)(offset));
}
