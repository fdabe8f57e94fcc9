// The LiteX SoC on an ECP5, to show that a board reaches the clock at which it is measured.
import { loadBoard } from '../../host/boards/board-file.ts';
import { FLOWS } from '../../host/boards/flows.ts';
import { clocksIn, usageIn } from '../../host/boards/placer-log.ts';
import type { Measurements } from '../../host/operations/build/placement.ts';
import { remembered } from '../../host/toolchain/cache.ts';
import { installationOf, runInstalled } from '../../host/toolchain/installation.ts';
import { lastLines } from '../../host/toolchain/native-tool.ts';
import { TOOLSETS } from '../../host/toolchain/toolsets.ts';
import { outputBytes, toolVersion } from '../../host/toolchain/wasm-tool.ts';
import { runYosys, YOSYS } from '../../host/toolchain/yosys.ts';
import { CLOCK_HZ, type LitexSoc } from './soc.ts';

/** The placer picks the pins. */
export async function placeLitexSoc({ verilog }: LitexSoc, boardName: string): Promise<Measurements> {
  const [board, flow] = [await loadBoard(boardName), FLOWS.ecp5];
  // Not `flow.synthesis`: LiteX's users have Yosys choose the kinds of RAM.
  const script = ['synth_ecp5 -nowidelut -top sim -json soc.json'];
  const args = [
    ...[`--${board.device}`, '--package', board.package, ...flow.placerFlags, ...flow.speedFlags],
    ...['--json', 'soc.json', '--freq', `${CLOCK_HZ / 1e6}`, '--seed', '1', '--report', 'report.json'],
  ];
  return remembered([verilog, script, args, toolVersion(YOSYS), TOOLSETS.ecp5], async () => {
    const sources = { files: verilog, paths: {}, hash: 0 };
    const netlist = outputBytes(await runYosys({ sources, top: 'sim', parameters: {}, script }), 'soc.json');
    const job = { command: flow.placer, args, files: { 'soc.json': netlist } };
    const placed = await runInstalled(installationOf('ecp5'), job);
    if (placed.failure)
      throw new Error(`the LiteX SoC does not build for ${boardName}:\n${lastLines(placed.log)}`);
    const [cells, rams] = [usageIn(placed.log, flow.cellKey), usageIn(placed.log, flow.ramKey)];
    return { cells, rams, fmaxMHz: Math.min(...clocksIn(placed).map(({ achieved }) => achieved)) };
  });
}
