// What a mutant of the UART bridge has to get past.
import { isDeepStrictEqual } from 'node:util';
import {
  BURST_REPLY,
  BURST_WORDS,
  decodeFrame,
  encodeFrame,
  REPLY,
  REPLY_STATUSES,
  REQUEST,
  REQUEST_KINDS,
  WINDOW,
} from '../../../firmware-protocol/frames.ts';
import { BOARD, SCHEDULER } from '../../../firmware-protocol/registers.ts';
import type { Connection } from '../../../host/connection/connection.ts';
import type { Simulation } from '../../../host/targets/simulator/simulation.ts';
import { behindNoise, type Line } from '../noise.ts';
import { agrees, type Checks, SEED } from './checks.ts';
import { behindUart, use } from './line.ts';
import { runsSets } from './release-checks.ts';

/** At one, the timers of the UART would be idle. At an even number, a bit that flips in each cycle would go unseen. */
export const UART_CLOCKS_PER_BIT = 5;

const lineTo = (board: Simulation): Line => behindUart(board, UART_CLOCKS_PER_BIT);

/** The rules of the link that a well-behaved host never leans on: docs/protocol.md. */
function keepsRules(board: Line): boolean {
  const { read, write, hello } = REQUEST_KINDS;
  const { done, opened, outOfOrder, reset } = REPLY_STATUSES;
  const answers = (
    kind: { code: number },
    sequence: number,
    data: number,
    status: { code: number },
    word: number,
  ): boolean => {
    const request = encodeFrame(REQUEST, {
      kind: kind.code,
      sequence,
      address: SCHEDULER.prescale.address,
      data,
    });
    return isDeepStrictEqual(decodeFrame(REPLY, board.exchange(request)), {
      sequence,
      status: status.code,
      data: word,
    });
  };
  const frame = frameOf(hello, 0, SCHEDULER.id);
  const withBitFlipped = (bit: number): Buffer =>
    Buffer.concat([
      frame.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)),
      Buffer.alloc(frame.length, 0xff),
    ]);
  return [
    answers(write, 0, 9, reset, 0),
    answers(hello, 7, 0xfedc_ba98, opened, 0xfedc_ba98),
    answers(read, 8, 0, done, 0),
    answers(write, 9, 0xff_ffff, done, 0),
    ...Array.from({ length: WINDOW - 1 }, (_, lead) => answers(read, 11 + lead, 0, outOfOrder, 0)),
    answers(read, 8, 0, done, 0),
    answers(write, 9, 5, done, 0),
    answers(read, 10, 0, done, 0xff_ffff),
    ...Array.from({ length: 8 * frame.length }, (_, bit) => board.exchange(withBitFlipped(bit)).length === 0),
  ].every(Boolean);
}

const frameOf = ({ code }: { code: number }, sequence: number, { address }: { address: number }): Buffer =>
  encodeFrame(REQUEST, { kind: code, sequence, address, data: 0 });

/** STAMP would show an access. */
function greetsWithoutAccess(board: Line): boolean {
  const { read, hello } = REQUEST_KINDS;
  const [, , before, , after] = [hello, read, read, hello, read].map((kind, sequence) => {
    const register = kind === hello || sequence === 1 ? SCHEDULER.id : BOARD.stamp;
    return decodeFrame(REPLY, board.exchange(frameOf(kind, sequence, register)))?.data;
  });
  return Boolean(before) && before === after;
}

/** Each reply of a whole window can be had again. An access between two reads of STAMP makes them differ. */
function keepsReplies(board: Line): boolean {
  const { read, hello } = REQUEST_KINDS;
  board.exchange(frameOf(hello, 0, SCHEDULER.id));
  const requests = Buffer.concat(
    Array.from({ length: WINDOW }, (_, at) => frameOf(read, 1 + at, at % 2 ? BOARD.stamp : SCHEDULER.id)),
  );
  return board.exchange(requests).equals(board.exchange(requests));
}

/** Wherever a burst begins, its words take the place of neither the reply before it nor the one after. */
function keepsRepliesAroundBursts(board: Line): boolean {
  const { read, hello, burst } = REQUEST_KINDS;
  return [0, 1, 2, 3].every((first) => {
    board.exchange(frameOf(hello, first, SCHEDULER.id));
    const requests = [
      frameOf(read, first + 1, SCHEDULER.config),
      frameOf(burst, first + 2, SCHEDULER.id),
      frameOf(read, first + 2 + BURST_WORDS, SCHEDULER.config),
    ];
    const replies = (): Buffer => Buffer.concat(requests.map((request) => board.exchange(request)));
    return replies().equals(replies());
  });
}

/** A request that comes while a burst is being answered is lost or answered, and never spoils either reply. */
function keepsRequestsApart(board: Line): boolean {
  const { read, hello, burst } = REQUEST_KINDS;
  const [first, second] = [frameOf(burst, 1, SCHEDULER.id), frameOf(read, 1 + BURST_WORDS, SCHEDULER.config)];
  const repliesTo = (...parts: Buffer[]): Buffer => {
    board.exchange(frameOf(hello, 0, SCHEDULER.id));
    return board.exchange(Buffer.concat(parts));
  };
  const alone = repliesTo(first);
  const both = Buffer.concat([alone, board.exchange(second)]);
  // The second meets the end of the first reply with each of its bytes.
  const pauses = [0, ...Array.from({ length: 2 * second.length }, (_, less) => BURST_REPLY.length - less)];
  return pauses.every((pause) => {
    const replies = repliesTo(first, Buffer.alloc(pause, 0xff), second);
    return replies.equals(alone) || replies.equals(both);
  });
}

/** Single accesses and bursts. */
async function works(connection: Connection, cases: number, sets: number): Promise<boolean> {
  return (await runsSets(connection, sets)) && agrees(connection, { cases });
}

export const UART_CHECKS: Checks = {
  short: {
    'the rules of the link': async (board) =>
      [keepsRules, greetsWithoutAccess, keepsReplies, keepsRepliesAroundBursts, keepsRequestsApart].every(
        (rule) => rule(lineTo(board())),
      ),
  },
  long: {
    'run and regress, without a retry': (board) =>
      use(
        lineTo(board()),
        async (connection) => (await works(connection, 50, 3)) && connection.link.counters.retries === 0,
      ),
    'run and regress, on a noisy line': (board) =>
      use(behindNoise(lineTo(board()), 1 / 1000, SEED), (connection) => works(connection, 50, 10)),
  },
};
