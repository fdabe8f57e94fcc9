import type { BusName } from '../../firmware-protocol/buses.ts';
import { FLOWS, NEXTPNR_ICE40 } from '../../host/boards/flows.ts';
import { usageIn } from '../../host/boards/placer-log.ts';
import { chooseHardware, type HardwareRequest } from '../../host/hardware/choose.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { remembered } from '../../host/toolchain/cache.ts';
import { codeHash } from '../../host/toolchain/code-hash.ts';
import { outputBytes, runWasmTool, toolVersion } from '../../host/toolchain/wasm-tool.ts';
import { YOSYS } from '../../host/toolchain/yosys.ts';

/** For results that depend on nothing but their inputs and the pinned tools. */
export function measuredOnce<T>(inputs: unknown, measure: () => Promise<T>): Promise<T> {
  return remembered(
    [inputs, codeHash('scripts/rigs/area.ts'), [YOSYS, NEXTPNR_ICE40].map(toolVersion)],
    measure,
  );
}

/** Reads the exported files and nothing else, as a user's own flow would. */
function synthesiseExport(contents: Record<string, string>, script: string): ReturnType<typeof runWasmTool> {
  const verilog = Object.keys(contents).filter((name) => name.endsWith('.v'));
  return runWasmTool({
    module: YOSYS,
    command: 'yosys',
    args: ['-p', `read_verilog ${verilog.join(' ')}; ${script}`],
    files: contents,
  });
}

/** Logic cells and block RAMs of the core alone, or with its bus, after packing. */
export function ice40Area(
  hardware: HardwareRequest,
  part: 'core' | 'top' = 'core',
  bus?: BusName,
): Promise<{ cells: number; rams: number }> {
  const { contents, [part]: module } = exportedFiles(chooseHardware(hardware), 'ice40', undefined, bus);
  return measuredOnce(['ice40', contents, module], async () => {
    const netlist = outputBytes(
      await synthesiseExport(contents, `synth_ice40 -top ${module} -json core.json`),
      'core.json',
    );
    const args = ['--hx8k', '--package', 'ct256', '--json', 'core.json', '--pack-only'];
    const { log } = await runWasmTool({
      module: NEXTPNR_ICE40,
      command: FLOWS.ice40.placer,
      args,
      files: { 'core.json': netlist },
    });
    return { cells: usageIn(log, FLOWS.ice40.cellKey).used, rams: usageIn(log, FLOWS.ice40.ramKey).used };
  });
}
