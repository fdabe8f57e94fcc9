import type { Access, Bus } from '../link/bus.ts';

/** Accesses, and how to make sense of their words. */
export interface Exchange<T> {
  /** Their words are ignored. */
  before: Access[];
  reads: Access[];
  decode(words: number[]): T;
}

/** Sends all exchanges in one go, so that the latency of a USB bridge is paid once. */
export async function exchangeAll<T>(bus: Bus, exchanges: readonly Exchange<T>[]): Promise<T[]> {
  const words = await bus.transfer(exchanges.flatMap(({ before, reads }) => [...before, ...reads]));
  let end = 0;
  return exchanges.map(({ before, reads, decode }) => {
    end += before.length + reads.length;
    return decode(words.slice(end - reads.length, end));
  });
}

export async function exchangeOne<T>(bus: Bus, exchange: Exchange<T>): Promise<T> {
  const [result] = await exchangeAll(bus, [exchange]);
  return result as T;
}
