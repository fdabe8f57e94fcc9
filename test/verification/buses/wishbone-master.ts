import { SCHEDULER_ADDRESS_BITS } from '../../../firmware-protocol/registers.ts';
import { drawPause, holds, type MakeMaster, type Response, type Transfer, untilAnswered } from './master.ts';

/** Wishbone B4 classic. Between transfers it may hold CYC alone, or show the STB of a shared bus. */
export const wishboneMaster: MakeMaster = (wires, random) => {
  function idleCycle(): void {
    const lone = random.pick(['neither', 'cyc', 'stb']);
    wires.drive({ cyc_i: lone === 'cyc', stb_i: lone === 'stb' });
    wires.scramble({ we_i: 1, adr_i: SCHEDULER_ADDRESS_BITS, dat_i: 32 });
    wires.cycle(() => holds(!wires.level('ack_o'), 'ACK needs both CYC and STB'));
  }

  function carryOut({ byteAddress, data }: Transfer): Response {
    for (let left = drawPause(random); left > 0; left--) idleCycle();
    wires.drive({ cyc_i: 1, stb_i: 1, we_i: data !== undefined, adr_i: byteAddress / 4, dat_i: data ?? 0 });
    return untilAnswered(() => {
      if (data === undefined) wires.scramble({ dat_i: 32 });
      return wires.cycle(() => {
        if (!wires.level('ack_o')) return undefined;
        return { word: data === undefined ? wires.level('dat_o') : 0, isError: false, cycle: wires.cycles };
      });
    });
  }

  return {
    reset: ['rst_i', 1],
    hasBytes: false,
    takesEmptyWrites: false,
    idleCycle,
    carryOut: (transfers) => transfers.map(carryOut),
  };
};
