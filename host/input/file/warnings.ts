import { InputError } from '../../base/errors.ts';
import { quoted, shortList } from '../../base/text.ts';
import type { Source } from './text-file.ts';

interface Warning {
  message: string;
  line: number | undefined;
  subjects: Set<string>;
}

function wordingOf({ message, subjects }: Warning): string {
  const [first, ...others] = [...subjects].map(quoted);
  if (first === undefined) return message;
  return `${first}: ${message}${others.length > 0 ? `; likewise ${shortList(others, 3)}` : ''}`;
}

/** Reads a file, and then reports its warnings: one line for all that differ only in their task or figures. */
export async function withWarnings<T>(
  file: string,
  onWarning: ((message: string) => void) | undefined,
  read: (source: Source) => Promise<T>,
): Promise<T> {
  const warnings = new Map<string, Warning>();
  const warn: Source['warn'] = (message, line, subject) => {
    const key = subject === undefined ? message : message.replace(/\d[\d.]*/g, '');
    const warning = warnings.get(key) ?? { message, line, subjects: new Set() };
    warnings.set(key, warning);
    if (subject !== undefined) warning.subjects.add(subject);
  };
  try {
    return await read({ file, warn });
  } finally {
    for (const warning of warnings.values())
      onWarning?.(new InputError(wordingOf(warning), { file, line: warning.line }).message);
  }
}
