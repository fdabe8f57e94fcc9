import { BYTE_ADDRESS_BITS } from '../../../firmware-protocol/buses.ts';
import { drawPause, holds, type MakeMaster, type Response, type Transfer, untilAnswered } from './master.ts';

/** APB4. All its signals but PSEL are shared, so between transfers they show those of other slaves. */
export const apbMaster: MakeMaster = (wires, random) => {
  const noError = (): void => holds(!wires.level('pslverr_o'), 'PSLVERR is low but in a last cycle');

  function idleCycle(): void {
    wires.drive({ psel_i: 0 });
    wires.scramble({ penable_i: 1, pwrite_i: 1, paddr_i: BYTE_ADDRESS_BITS, pwdata_i: 32, pstrb_i: 4 });
    wires.cycle(noError);
  }

  function carryOut({ byteAddress, data, strobes }: Transfer): Response {
    for (let left = drawPause(random); left > 0; left--) idleCycle();
    const isWrite = data !== undefined;
    wires.drive({ psel_i: 1, penable_i: 0, pwrite_i: isWrite, paddr_i: byteAddress });
    // In a read, APB4 has no strobes, and an APB3 system has them all tied high.
    wires.drive({ pwdata_i: data ?? 0, pstrb_i: isWrite || random.chance(0.5) ? strobes : 0 });
    if (!isWrite) wires.scramble({ pwdata_i: 32 });
    wires.cycle(noError);

    wires.drive({ penable_i: 1 });
    return untilAnswered(() =>
      wires.cycle(() => {
        if (!wires.level('pready_o')) return void noError();
        const word = isWrite ? 0 : wires.level('prdata_o');
        return { word, isError: wires.level('pslverr_o') === 1, cycle: wires.cycles };
      }),
    );
  }

  return {
    reset: ['rst_n_i', 0],
    hasBytes: true,
    takesEmptyWrites: false,
    idleCycle,
    carryOut: (transfers) => transfers.map(carryOut),
  };
};
