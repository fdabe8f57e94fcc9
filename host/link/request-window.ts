import {
  encodeFrame,
  REPLY_STATUSES,
  REQUEST,
  REQUEST_KINDS,
  type Reply,
  WINDOW,
} from '../../firmware-protocol/frames.ts';
import type { Access } from './bus.ts';

const SEQUENCE_NUMBERS = 2 ** REQUEST.header.sequence.width;
const SMALLEST_WINDOW = 8;
const GROWTH_PER_REPLY = 1 / 8;

interface Pending {
  sequence: number;
  frame: Buffer;
  /** Copies on the line, or whose replies are. */
  copies: number;
  answer?: number;
}

/**
 * The requests under way: numbers them, matches replies to them, and tells when to send them again.
 * The line keeps bytes in order, so a reply proves that all that was sent earlier and is still
 * unanswered has been lost.
 */
export class RequestWindow {
  #nextSequence: number;
  #size = WINDOW;
  readonly #pending: Pending[] = [];
  #copiesInOrder: Pending[] = [];

  constructor(helloSequence: number) {
    this.#nextSequence = (helloSequence + 1) % SEQUENCE_NUMBERS;
  }

  get hasRoom(): boolean {
    return this.#pending.length < this.#size;
  }

  /** The frame to send. */
  add({ address, data }: Access): Buffer {
    const sequence = this.#nextSequence;
    this.#nextSequence = (sequence + 1) % SEQUENCE_NUMBERS;
    const kind = (data === undefined ? REQUEST_KINDS.read : REQUEST_KINDS.write).code;
    const request = {
      sequence,
      copies: 0,
      frame: encodeFrame(REQUEST, { sequence, address, kind, data: data ?? 0 }),
    };
    this.#pending.push(request);
    return this.#copy(request);
  }

  /** True if the reply shows that the last copy of some request has failed. */
  accept({ sequence, status, data }: Reply): boolean {
    const index = this.#copiesInOrder.findIndex((request) => request.sequence === sequence);
    const request = this.#copiesInOrder[index];
    if (!request) return false;
    if (status === REPLY_STATUSES.done.code) request.answer ??= data;
    let failed = false;
    for (const ended of this.#copiesInOrder.splice(0, index + 1)) {
      ended.copies--;
      failed ||= ended.copies === 0 && ended.answer === undefined;
    }
    return failed;
  }

  /** The answer to the oldest request, once it is there. */
  takeAnswer(): number | undefined {
    if (this.#pending[0]?.answer === undefined) return undefined;
    this.#size = Math.min(WINDOW, this.#size + GROWTH_PER_REPLY);
    return this.#pending.shift()?.answer;
  }

  /** The frames to send again. All that follows a fault is wasted, so a noisy line gets a smaller window. */
  repeat(afterSilence: boolean): Buffer[] {
    this.#size = Math.max(SMALLEST_WINDOW, this.#size / 2);
    const unanswered = this.#pending.filter(({ answer }) => answer === undefined);
    if (afterSilence) {
      for (const request of this.#copiesInOrder) request.copies = 0;
      this.#copiesInOrder = [];
    }
    return unanswered.map((request) => this.#copy(request));
  }

  #copy(request: Pending): Buffer {
    request.copies++;
    this.#copiesInOrder.push(request);
    return request.frame;
  }
}
