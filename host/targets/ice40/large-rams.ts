// Wires Yosys's model of the UP5K's single-port RAM into an unpacked bitstream. icebox_vlog leaves those out.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import which from 'which';
import { ToolError } from '../../base/errors.ts';
import { simulationAdvice } from '../../boards/advice.ts';

const WIDTHS = { ADDRESS: 14, DATAIN: 16, MASKWREN: 4, DATAOUT: 16 };
const PINS = ['WREN', 'CHIPSELECT', 'CLOCK', 'STANDBY', 'SLEEP', 'POWEROFF'];

/** From icebox_vlog's own folder: Debian's place, and that of IceStorm's `make install`. */
const DATABASES = [join('..', 'chipdb'), join('..', 'share', 'icebox')];

function chipDatabase(): string {
  const tools = dirname(realpathSync(which.sync('icebox_vlog')));
  const file = DATABASES.map((folder) => join(tools, folder, 'chipdb-5k.txt')).find((path) =>
    existsSync(path),
  );
  if (!file)
    throw new ToolError(
      "simulating the UP5K's large RAMs needs IceStorm's chipdb-5k.txt",
      simulationAdvice(),
    );
  return readFileSync(file, 'latin1');
}

/** Each net's declaration is followed by a comment for each of its pieces: a tile and a wire there. */
function netsByWire(verilog: string): Map<string, string> {
  const nets = new Map<string, string>();
  let net = '';
  for (const [, declared, x, y, wire] of verilog.matchAll(
    /^(?:wire|reg) (\w+)|^\/\/ \((\d+), (\d+), '(.+)'\)/gm,
  )) {
    if (declared) net = declared;
    else nets.set(`${x} ${y} ${wire}`, net);
  }
  return nets;
}

/** `verilog` has icebox_vlog's comments. A RAM is in use if its clock is wired. */
export function withLargeRams(verilog: string): string {
  // No other bitstream needs the database. These are the tiles at the foot of the UP5K's two edges.
  if (!/^\/\/ \((0|25), [12], 'clk'\)/m.test(verilog)) return verilog;
  const nets = netsByWire(verilog);
  const rams = [...chipDatabase().matchAll(/^\.extra_cell .* SPRAM\n((?:.+\n)+)/gm)].flatMap(
    ([, lines = ''], index) => {
      const wires = new Map(lines.split('\n').map((line) => [line.split(' ')[0], line.replace(/^\S+ /, '')]));
      const netOf = (pin: string): string | undefined => nets.get(wires.get(pin) ?? '');
      if (!netOf('CLOCK')) return [];
      const bits = (port: string, width: number): string =>
        Array.from(
          { length: width },
          (_, bit) => netOf(`${port}_${bit}`) ?? (port === 'DATAOUT' ? `open_ram${index}[${bit}]` : "1'b0"),
        )
          .reverse()
          .join(', ');
      const ports = [
        ...Object.entries(WIDTHS).map(([port, width]) => `.${port}({${bits(port, width)}})`),
        ...PINS.map((pin) => `.${pin}(${netOf(pin) ?? "1'b0"})`),
      ];
      return `wire [15:0] open_ram${index};\nSB_SPRAM256KA large_ram${index} (${ports.join(', ')});\n`;
    },
  );
  return verilog.replace(/^endmodule/m, (end) => `${rams.join('')}${end}`);
}
