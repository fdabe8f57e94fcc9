// Icarus shows unknown bits, but cannot be driven a cycle at a time. So a run is recorded, and played to it.
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';
import { Wires } from '../verification/buses/wires.ts';
import { needs } from './terminal.ts';

function portsOf({ top, contents }, direction) {
  const declared = new RegExp(`^ +${direction} +wire +(?:\\[ ?(\\d+):0\\] +)?(?!clk_i)(\\w+)`, 'gm');
  return [...contents[`${top}.v`].matchAll(declared)].map(([, high = 0, name]) => ({
    name,
    bits: Number(high) + 1,
  }));
}

/** Wires that note every port in every cycle. */
export function recorded(exported, simulation) {
  const ports = [...portsOf(exported, 'input'), ...portsOf(exported, 'output')];
  const cycles = [];
  const edge = () => {
    const levels = Object.fromEntries(ports.map(({ name }) => [name, wires.level(name)]));
    cycles.push({ levels, scrambled: new Set(wires.scrambled) });
    simulation.edge();
  };
  const { levels, settle } = simulation;
  const wires = new Wires({ levels, settle, edge, placeOf: (port) => simulation.placeOf(port) });
  return { wires, cycles };
}

/**
 * Gives each cycle's outputs as binary text. Registers begin unknown. With `harsh`, so does the RAM, and an
 * input is unknown whenever it means nothing.
 */
export function underIcarus(exported, cycles, { harsh }) {
  needs('iverilog', 'vvp');
  const [inputs, outputs] = [portsOf(exported, 'input'), portsOf(exported, 'output')];
  const names = (ports) => ports.map(({ name }) => name).join(', ');
  const ports = [...inputs, ...outputs];
  const bench = `module bench;
  reg clk_i = 0;
  reg [127:0] stimuli[0:${cycles.length - 1}], stimulus;
  ${ports.map(({ name, bits }) => `wire [${bits - 1}:0] ${name};`).join(' ')}
  assign {${names(inputs)}} = stimulus;
  ${exported.top} edf (.clk_i(clk_i), ${ports.map(({ name }) => `.${name}(${name})`).join(', ')});
  integer at;
  initial begin
    $readmemb("stimuli.txt", stimuli);
    for (at = 0; at < ${cycles.length}; at = at + 1) begin
      #1 {clk_i, stimulus} = {1'b0, stimuli[at]};
      #1 $display("${outputs.map(() => '%b').join(' ')}", ${names(outputs)});
      clk_i = 1;
    end
  end
endmodule`;
  const stimuli = cycles.map(({ levels, scrambled }) =>
    inputs
      .map(({ name, bits }) =>
        harsh && scrambled.has(name) ? 'x'.repeat(bits) : levels[name].toString(2).padStart(bits, '0'),
      )
      .join('')
      .padStart(128, '0'),
  );
  const files = { ...exported.contents, 'bench.v': bench, 'stimuli.txt': stimuli.join('\n') };
  return inScratchFolder(files, async (cwd) => {
    const verilog = Object.keys(files).filter((name) => name.endsWith('.v'));
    // edf_ram fills itself with zeros only for simulation.
    await runChecked('iverilog', ['-g2005', ...(harsh ? ['-DSYNTHESIS'] : []), '-o', 'bench', ...verilog], {
      cwd,
    });
    const lines = (await runChecked('vvp', ['bench'], { cwd })).trim().split('\n');
    return lines.map((line) =>
      Object.fromEntries(line.split(' ').map((bits, at) => [outputs[at].name, bits])),
    );
  });
}

/** Wires that show these outputs again. An unknown bit is the opposite of what was recorded, so it is wrong if it matters. */
export function playedBack(cycles, outputs) {
  const ports = Object.keys(cycles[0].levels);
  const levels = new Uint32Array(ports.length);
  let at = 0;
  const edge = () => {
    for (const [port, bits] of Object.entries(outputs[++at] ?? {})) {
      const unknown = Number.parseInt(bits.replaceAll('1', '0').replace(/[xz]/g, '1'), 2);
      levels[ports.indexOf(port)] =
        Number.parseInt(bits.replace(/[xz]/g, '0'), 2) | (unknown & ~cycles[at].levels[port]);
    }
  };
  // Until the first edge of the reset, nothing is promised.
  levels.set(Object.values(cycles[0].levels));
  return new Wires({ levels, edge, settle() {}, placeOf: (port) => ports.indexOf(port) });
}
