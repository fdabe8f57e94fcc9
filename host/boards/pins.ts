import type { BoardFile } from './board-file.ts';

/** The one held pin that edf_board has a port for, under EDF_HOLD_HIGH. */
const FIRST_HIGH = 'high_o';

function heldPorts({ pins }: BoardFile): { port: string; pin: string; level: number }[] {
  const [high, low] = [[pins.holdHigh ?? []].flat(), [pins.holdLow ?? []].flat()];
  return [
    ...high.map((pin, index) => ({ port: index === 0 ? FIRST_HIGH : `high${index}_o`, pin, level: 1 })),
    ...low.map((pin, index) => ({ port: `low${index}_o`, pin, level: 0 })),
  ];
}

/** `pull` is the level of an input that nothing drives. */
type PortPin = [port: string, pin: string, pull?: 'up' | 'down'];

/** A tool names the one bit of a vector without an index. */
const bitsOf = (port: string, pins: string[] = [], pull?: PortPin[2]): PortPin[] =>
  pins.map(
    (pin, bit) => [pins.length > 1 ? `${port}[${bit}]` : port, pin, ...(pull ? [pull] : [])] as PortPin,
  );

export const hasLowEvents = ({ eventsActiveWhen = 'low' }: BoardFile): boolean => eventsActiveWhen === 'low';

/** The ports of the netlist, with their pins. */
export function portPins(board: BoardFile): PortPin[] {
  const { clock, rx, tx, led, events, watch } = board.pins;
  const held = heldPorts(board).map(({ port, pin }): PortPin => [port, pin]);
  const ofSoc = [
    ...bitsOf('event_i', events, hasLowEvents(board) ? 'up' : 'down'),
    ...bitsOf('watch_o', watch),
  ];
  return [['osc_i', clock], ['rx_i', rx], ['tx_o', tx], ['led_o', led], ...held, ...ofSoc];
}

/** For any build but the system on a chip, which alone has those pins. */
export function withoutSocPins({ eventsActiveWhen: _, ...board }: BoardFile): BoardFile {
  const { events: _events, watch: _watch, ...pins } = board.pins;
  return { ...board, pins };
}

export function socPinDefines({ pins: { events = [], watch = [] } }: BoardFile): string[] {
  return Object.entries({ EDF_EVENT_PINS: events, EDF_WATCH_PINS: watch }).flatMap(([name, { length }]) =>
    length > 0 ? `${name}=${length}` : [],
  );
}

/** Yosys adds the further ports to the finished netlist, so that any copy of hdl/ serves any board. */
export function holdingPins(board: BoardFile): { defines: string[]; script: string[] } {
  const held = heldPorts(board);
  const added = held
    .filter(({ port }) => port !== FIRST_HIGH)
    .flatMap(({ port, level }) => [`add -output ${port} 1`, `connect -set ${port} 1'b${level}`]);
  return {
    defines: held.some(({ port }) => port === FIRST_HIGH) ? ['EDF_HOLD_HIGH'] : [],
    script: added.length > 0 ? ['cd edf_board', ...added, 'cd ..'] : [],
  };
}
