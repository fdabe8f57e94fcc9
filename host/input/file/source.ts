import { InputError } from '../../base/errors.ts';
import { quoted, shortList } from '../../base/text.ts';
import type { ReadOptions } from './options.ts';

/** A file that is being read. */
export interface Source {
  file: string;
  options: ReadOptions;
  error(cause: string, line?: number, advice?: string): InputError;
  /** `subject` is the task concerned, where the same may be said of others. */
  warn(message: string, line?: number, subject?: string): void;
  ignores(name: string): boolean;
  /** For a column, key or block that is not used and could change the verdict: refuses it, unless it is to be ignored. */
  leaveOut(name: string, why: string, line?: number): void;
}

type Reader<T> = (source: Source) => Promise<T>;

/** Reads a file, and then reports its warnings: one line for all that differ only in their task or figures. */
export async function withSource<T>(file: string, options: ReadOptions, read: Reader<T>): Promise<T> {
  const { onWarning, ignore = [] } = options;
  const error: Source['error'] = (cause, line, advice) => new InputError(cause, { file, line, advice });
  const warnings = new Map<string, { message: string; line: number | undefined; subjects: Set<string> }>();
  const warn: Source['warn'] = (message, line, subject) => {
    const key = subject === undefined ? message : message.replace(/\d[\d.]*/g, '');
    const warning = warnings.get(key) ?? { message, line, subjects: new Set() };
    warnings.set(key, warning);
    if (subject !== undefined) warning.subjects.add(subject);
  };
  const unmet = new Set(ignore);
  const ignores = (name: string): boolean => {
    const given = ignore.filter(
      (own) => own.trim().toLowerCase() === name.replace(/\s+/g, ' ').toLowerCase(),
    );
    for (const own of given) unmet.delete(own);
    return given.length > 0;
  };
  const leaveOut: Source['leaveOut'] = (name, why, line) => {
    const advice = `For a verdict without it: --ignore ${/^[\w .()/-]{1,40}$/.test(name) ? quoted(name) : 'NAME'}`;
    if (!ignores(name)) throw error(`${quoted(name)} could change the verdict: ${why}`, line, advice);
  };
  try {
    const result = await read({ file, options, error, warn, ignores, leaveOut });
    if (unmet.size > 0) warn(`--ignore has no effect on ${shortList([...unmet].map(quoted))}`);
    return result;
  } finally {
    for (const { message, line, subjects } of warnings.values()) {
      const [first, ...others] = [...subjects].map(quoted);
      const likewise = others.length > 0 ? `; likewise ${shortList(others, 3)}` : '';
      onWarning?.(error(first ? `${first}: ${message}${likewise}` : message, line).message);
    }
  }
}
