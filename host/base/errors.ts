/** Base of every error that edf-hil throws on purpose. The message is meant for the user. */
export class EdfError extends Error {
  /** What to try next, where that is known. */
  readonly advice: string | undefined;

  constructor(message: string, advice?: string) {
    super(message);
    this.name = new.target.name;
    this.advice = advice;
  }
}

/** A place in a user's file. */
export interface Location {
  file?: string | undefined;
  line?: number | undefined;
}

/** Bad usage or input, or a design too big for the board. */
export class InputError extends EdfError {
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(cause: string, { file, line, advice }: Location & { advice?: string | undefined } = {}) {
    const place = [file, line].filter((part) => part !== undefined).join(':');
    super(place ? `${file === undefined ? 'line ' : ''}${place}: ${cause}` : cause, advice);
    this.file = file;
    this.line = line;
  }
}

/** A tool is missing or failed. */
export class ToolError extends EdfError {}

/** Why the board could not be used. Later releases may add reasons. */
export type BoardFailure =
  | 'missing-port'
  | 'busy-port'
  | 'forbidden-port'
  | 'silent'
  | 'foreign-firmware'
  | 'wrong-baud'
  | 'unknown-version'
  | 'wrong-build'
  | 'disconnected'
  | 'reset'
  | 'timeout';

/** The board or the link to it failed. */
export class BoardError extends EdfError {
  readonly reason: BoardFailure;

  constructor(reason: BoardFailure, message: string, advice?: string) {
    super(message, advice);
    this.reason = reason;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
