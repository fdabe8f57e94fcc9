import { Random } from '../../host/cases/random.ts';

/** A board as its UART shows it. */
export interface Line {
  exchange(bytes: Buffer): Buffer;
}

/** A board behind a line that drops, flips, inserts and repeats bytes, both ways. */
export function behindNoise(board: Line, rate: number, seed: number): Line {
  const random = new Random(seed, 0);
  const faults: ((byte: number) => number[])[] = [
    () => [],
    (byte) => [byte ^ (1 << random.between(0, 7))],
    (byte) => [random.pick([0xa5, 0x5a, random.between(0, 255)]), byte],
    (byte) => [byte, byte],
  ];
  const spoil = (bytes: Buffer): Buffer =>
    Buffer.from([...bytes].flatMap((byte) => (random.chance(rate) ? random.pick(faults)(byte) : byte)));
  return { exchange: (bytes) => spoil(board.exchange(spoil(bytes))) };
}
