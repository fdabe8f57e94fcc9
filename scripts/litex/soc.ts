// A LiteX SoC with a VexRiscv and the exported dispatcher, compiled by Verilator so that it can be watched.
import { readFileSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DISPATCHER } from '../../firmware-protocol/dispatcher.ts';
import { packageFiles } from '../../host/base/paths.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { TIME_BITS } from '../../host/operations/kernel/plan.ts';
import { cached } from '../../host/toolchain/cache.ts';
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';
import { pinnedVersion, withPython } from '../rigs/python.ts';

export const LITEX_PACKAGES = [
  'litex',
  'migen',
  'pythondata-cpu-vexriscv',
  'pythondata-software-picolibc',
  'pythondata-software-compiler-rt',
  'pythondata-misc-tapcfg',
];

export const CLOCK_HZ = 48_000_000;
export const RAM = { origin: 0x4000_0000, bytes: 0x1_0000 };

export interface SocRequest {
  slots: number;
  /** For LiteX's SoCCore, such as `cpu_variant`. */
  options?: Record<string, string> | undefined;
}

export interface LitexSoc {
  /** Text by file name. The top is `sim`. */
  verilog: Record<string, string>;
  /** What LiteX gives a C compiler: text by path, and flags. */
  headers: Record<string, string>;
  flags: string;
  /** The path of watch.cc, compiled with it. */
  program: string;
}

const PUBLIC_RAM = '`verilator_config\npublic_flat_rw -module "sim" -var "main_ram"\n';
const VERILATOR =
  '--cc --exe --build -j 0 -O3 --x-assign 0 --x-initial 0 --no-timing -Wno-fatal -Wno-lint -Wno-style';

export async function litexSoc({ slots, options }: SocRequest): Promise<LitexSoc> {
  const { contents } = exportedFiles(
    chooseHardware({ slots, timeBits: TIME_BITS, dispatcher: true, lean: true }),
  );
  const { 'soc.py': script = '', 'watch.cc': watcher = '' } = packageFiles('scripts', 'litex');
  const hardware = Object.entries(contents).filter(([name]) => /\.(v|py)$/.test(name));
  const files = {
    ...Object.fromEntries(hardware),
    'soc.py': script,
    'watch.cc': watcher,
    'ram.vlt': PUBLIC_RAM,
  };
  const settings = [
    { clk_freq: CLOCK_HZ, integrated_main_ram_size: RAM.bytes, cpu_reset_address: RAM.origin, ...options },
    { tick: DISPATCHER.tick.address, dispatch: DISPATCHER.dispatch.address },
  ].map((setting) => JSON.stringify(setting));
  const read = (folder: string): Omit<LitexSoc, 'program'> =>
    JSON.parse(readFileSync(join(folder, 'soc.json'), 'utf8'));

  const inputs = [files, settings, VERILATOR, LITEX_PACKAGES.map(pinnedVersion), process.arch];
  const folder = await cached('verilated', inputs, (entry) =>
    inScratchFolder(files, async (cwd) => {
      await withPython(LITEX_PACKAGES, (env) => runChecked('python', ['soc.py', ...settings], { cwd, env }));
      await copyFile(join(cwd, 'soc.json'), join(entry, 'soc.json'));
      const { verilog } = read(cwd);
      await inScratchFolder({ ...files, ...verilog }, async (built) => {
        const words = ['--top-module', 'sim', '-MAKEFLAGS', 'OPT_FAST=-O2', 'ram.vlt', 'watch.cc'];
        await runChecked(
          'verilator',
          [...VERILATOR.split(' '), '--prefix', 'Vsim', ...words, ...Object.keys(verilog)],
          { cwd: built },
        );
        await copyFile(join(built, 'obj_dir', 'Vsim'), join(entry, 'Vsim'));
      });
    }),
  );
  return { ...read(folder), program: join(folder, 'Vsim') };
}
