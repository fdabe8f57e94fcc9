import { DISPATCHER } from '../../firmware-protocol/dispatcher.ts';
import { REQUEST } from '../../firmware-protocol/frames.ts';
import { upperSnake } from '../../firmware-protocol/generate/catalogue.ts';
import {
  BOARD,
  RELEASE_UNIT,
  type Register,
  SCHEDULER,
  SELF_TEST,
} from '../../firmware-protocol/registers.ts';
import { InputError } from '../base/errors.ts';
import { checkRange } from '../base/range.ts';
import type { Session } from '../connection/session.ts';

/**
 * A register is its word address, or its name in docs/protocol.md, such as `'CONFIG'`. `index` picks a word of an
 * array. Each call is exactly one access on the board's bus, with whatever effect that has.
 */
export interface RawRegisters {
  read(register: number | string, index?: number): Promise<number>;
  write(register: number | string, word: number, index?: number): Promise<void>;
}

const BY_NAME = new Map<string, Register>(
  Object.entries({ ...SCHEDULER, ...DISPATCHER, ...BOARD, ...SELF_TEST, ...RELEASE_UNIT }).map(
    ([name, register]) => [upperSnake(name), register],
  ),
);

function addressOf(register: number | string, index: number): number {
  const last = 2 ** REQUEST.header.address.width - 1;
  if (typeof register !== 'string') checkRange('the address', register, { min: 0, max: last });
  const found =
    typeof register === 'string' ? BY_NAME.get(register) : { address: register, words: last - register + 1 };
  if (!found)
    throw new InputError(`there is no register "${register}"`, {
      advice: 'docs/protocol.md has the names, such as CONFIG.',
    });
  checkRange('the index', index, { min: 0, max: (found.words ?? 1) - 1 });
  return found.address + index;
}

export function rawRegisters(session: Session): RawRegisters {
  return {
    async read(register, index = 0) {
      const address = addressOf(register, index);
      return session.perform(async ({ bus }) => (await bus.transfer([{ address }]))[0] as number, undefined);
    },
    async write(register, data, index = 0) {
      const address = addressOf(register, index);
      checkRange('the word', data, { min: 0, max: 2 ** 32 - 1 });
      await session.perform(({ bus }) => bus.transfer([{ address, data }]), undefined);
    },
  };
}
