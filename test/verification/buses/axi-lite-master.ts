import { BRIDGES, BYTE_ADDRESS_BITS } from '../../../firmware-protocol/buses.ts';
import type { Random } from '../../../host/cases/random.ts';
import { holds, type MakeMaster, type Response, type Transfer, untilAnswered } from './master.ts';
import type { Wires } from './wires.ts';

const [OKAY, SLVERR] = [0b00, 0b10];
const OUTPUTS = Object.keys(BRIDGES['axi-lite'].ports).filter((port) => port.endsWith('_o'));

/** The chance that a channel acts in a cycle in which it could. */
const drawEagerness = (random: Random): number => random.pick([1, 1, 0.5, 0.2]);

/** AW, W or AR. */
class Sender {
  taken = 0;
  #isValid = false;
  readonly #eagerness: number;

  constructor(
    readonly wires: Wires,
    readonly random: Random,
    readonly channel: string,
    readonly bits: Record<string, number>,
    readonly payloads: Record<string, number>[],
  ) {
    this.#eagerness = drawEagerness(random);
  }

  drive(): void {
    const payload = this.payloads[this.taken];
    this.#isValid ||= payload !== undefined && this.random.chance(this.#eagerness);
    this.wires.drive({ [`${this.channel}valid_i`]: this.#isValid });
    if (payload && this.#isValid) this.wires.drive(payload);
    else this.wires.scramble(this.bits);
  }

  look(): void {
    if (!this.#isValid || !this.wires.level(`${this.channel}ready_o`)) return;
    this.#isValid = false;
    this.taken++;
  }
}

/** B or R. */
class Receiver {
  readonly responses: Response[] = [];
  #offered: Response | undefined;
  readonly #eagerness: number;
  /** A master may, so a slave must not wait for READY. */
  readonly #waitsForValid: boolean;

  constructor(
    readonly wires: Wires,
    readonly random: Random,
    readonly channel: 'b' | 'r',
  ) {
    this.#eagerness = drawEagerness(random);
    this.#waitsForValid = random.chance(0.3);
  }

  drive(): void {
    const may = this.#offered !== undefined || !this.#waitsForValid;
    this.wires.drive({ [`${this.channel}ready_i`]: may && this.random.chance(this.#eagerness) });
  }

  /** `asked` counts the transfers that the slave took whole before this cycle. */
  look(asked: number): void {
    const { wires, channel } = this;
    const isValid = wires.level(`${channel}valid_o`);
    holds(isValid || !this.#offered, 'VALID stays high until READY');
    if (!isValid) return;
    holds(this.responses.length < asked, 'a response follows its own request');
    const code = wires.level(`${channel}resp_o`);
    holds(code === OKAY || code === SLVERR, 'a slave answers OKAY or SLVERR');
    const [word, isError] = [channel === 'r' ? wires.level('rdata_o') : 0, code === SLVERR];
    this.#offered ??= { word, isError, cycle: wires.cycles };
    holds(word === this.#offered.word && isError === this.#offered.isError, 'a response rests until READY');
    if (!wires.level(`${channel}ready_i`)) return;
    this.responses.push(this.#offered);
    this.#offered = undefined;
  }
}

/** The five channels go each at its own pace: data may come before its address, and reads overlap writes. */
export const axiLiteMaster: MakeMaster = (wires, random) => {
  function begin(transfers: Transfer[]): () => Response[] | undefined {
    const writes = transfers.filter(({ data }) => data !== undefined);
    const reads = transfers.filter(({ data }) => data === undefined);
    const addresses = (channel: string, of: Transfer[]): Sender => {
      const port = `${channel}addr_i`;
      const payloads = of.map(({ byteAddress }) => ({ [port]: byteAddress }));
      return new Sender(wires, random, channel, { [port]: BYTE_ADDRESS_BITS }, payloads);
    };
    const words = writes.map(({ data = 0, strobes }) => ({ wdata_i: data, wstrb_i: strobes }));
    const [aw, ar] = [addresses('aw', writes), addresses('ar', reads)];
    const w = new Sender(wires, random, 'w', { wdata_i: 32, wstrb_i: 4 }, words);
    const [b, r] = [new Receiver(wires, random, 'b'), new Receiver(wires, random, 'r')];

    return () => {
      const before = OUTPUTS.map((port) => wires.level(port));
      for (const channel of [aw, w, ar, b, r]) channel.drive();
      wires.cycle(() => {
        const rests = OUTPUTS.every((port, at) => wires.level(port) === before[at]);
        holds(rests, 'no output follows an input within a cycle');
        b.look(Math.min(aw.taken, w.taken));
        r.look(ar.taken);
        for (const channel of [aw, w, ar]) channel.look();
      });
      if (b.responses.length + r.responses.length < transfers.length) return undefined;
      return transfers.map(({ data }) => (data === undefined ? r : b).responses.shift() as Response);
    };
  }

  return {
    reset: ['rst_n_i', 0],
    hasBytes: true,
    takesEmptyWrites: true,
    idleCycle: begin([]),
    carryOut: (transfers) => untilAnswered(begin(transfers)),
  };
};
