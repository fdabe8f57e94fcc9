import { createReadStream } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { describeSystemError, isSystemError } from '../base/output-file.ts';

export const MOST_BYTES = 4 * 2 ** 20;

/** A user's file as text, with `\n` for every kind of line end. */
export interface TextFile {
  file: string;
  text: string;
  warn(message: string, line?: number): void;
}

export async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    // Read as a stream, because a pipe or device does not tell its size.
    for await (const chunk of createReadStream(file)) {
      length += chunk.length;
      if (length > MOST_BYTES)
        throw new InputError(`is larger than the limit of ${MOST_BYTES / 2 ** 20} MiB`, { file });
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

function decode(bytes: Buffer, encoding: string): string | undefined {
  try {
    // Streaming avoids a shortcut in some versions of Node that reads Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

export interface TextOptions {
  /** Such as `windows-1251`, for a file that is not Unicode. */
  encoding?: string | undefined;
  onWarning?: ((message: string) => void) | undefined;
}

export function decodeText(bytes: Buffer, file: string, { encoding, onWarning }: TextOptions = {}): TextFile {
  const warn = (message: string, line?: number): void =>
    onWarning?.(new InputError(message, { file, line }).message);
  const known = encoding ?? markedEncoding(bytes);
  let text = decode(bytes, known ?? 'utf-8');
  const guessed = text === undefined && known === undefined;
  if (guessed) text = decode(bytes, 'windows-1252');
  if (text === undefined) throw new InputError(`cannot be read as ${known ?? 'text'}`, { file });
  if (text.includes('\0')) {
    throw new InputError('is not a text file', { file, advice: 'From a spreadsheet, save it as CSV.' });
  }
  if (guessed) warn('is not UTF-8, so it is read as Windows-1252; if names look wrong, give --encoding');
  // Old Windows tools end a file with Ctrl-Z.
  return {
    file,
    warn,
    text: text
      .replaceAll('\ufeff', '')
      .replaceAll('\x1a', '')
      .replace(/\r{1,2}\n|\r/g, '\n'),
  };
}

export async function readTextFile(file: string, options?: TextOptions): Promise<TextFile> {
  return decodeText(await readBytes(file), file, options);
}

/** Gives the line, from 1, of an offset into the text. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = Array.from(text.matchAll(/\n/g), ({ index }) => index + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

/** By content, because names mislead. A CSV title may start with a bracket too, so JSON needs a second sign. */
export function formatOf({ file, text }: TextFile): 'csv' | 'json' | 'xml' {
  const start = text.trimStart();
  if (/^<(\?xml|!|simulation)/.test(start) || /\.xml$/i.test(file)) return 'xml';
  return /^(\{|\[\s*[[\]{/]|\/\*)/.test(start) || /\.jsonc?$/i.test(file) ? 'json' : 'csv';
}
