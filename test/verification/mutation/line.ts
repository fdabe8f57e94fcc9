// The host's end of a simulated board.
import { Random } from '../../../host/cases/random.ts';
import { type Connection, withConnection } from '../../../host/connection/connection.ts';
import { connectSimulated } from '../../../host/connection/simulated.ts';
import { plugInto } from '../../../host/targets/simulated-port.ts';
import { SimulatedUart } from '../../../host/targets/simulated-uart.ts';
import type { Simulation } from '../../../host/targets/simulator/simulation.ts';
import type { Line } from '../noise.ts';
import { SEED } from './checks.ts';

/** A simulation answers at once or never. */
const TIMING = { silenceMs: 4, giveUpMs: 100 };

export function behindUart(simulation: Simulation, clocksPerBit: number): Line {
  const { levels, edge } = simulation;
  const [rx, tx] = [simulation.placeOf('rx_i'), simulation.placeOf('tx_o')];
  // Edges reach RX up to a third of a bit late, so a receiver has to sample near the middle.
  const random = new Random(SEED, 0);
  return new SimulatedUart((level) => {
    const delay = level === levels[rx] ? 0 : random.between(0, Math.floor(clocksPerBit / 3));
    for (let cycle = 0; cycle < clocksPerBit; cycle++) {
      if (cycle === delay) levels[rx] = level;
      edge();
    }
    return levels[tx] as number;
  });
}

export function use<T>(board: Line, work: (connection: Connection) => Promise<T>): Promise<T> {
  return withConnection(connectSimulated(plugInto(board), 'virtual', TIMING), work);
}
