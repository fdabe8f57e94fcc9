import { dump } from 'js-yaml';
import { toolVersion } from './wasm-tool.ts';

interface Core {
  top: string;
  description: string;
  /** Verilog and C, by their names in the core file's own folder. */
  files: string[];
  /** It needs no vendor's primitives, so Verilator can read it alone. */
  portable: boolean;
}

/** A FuseSoC core file, in the CAPI2 format. */
export function coreFile({ top, description, files, portable }: Core): string {
  const verilog = files.filter((name) => name.endsWith('.v'));
  const driver = files
    .filter((name) => !verilog.includes(name))
    .map((name) => (name.endsWith('.h') ? { [name]: { is_include_file: true } } : name));
  const lint = {
    filesets: ['rtl'],
    toplevel: top,
    flow: 'lint',
    flow_options: { tool: 'verilator', verilator_options: ['-Wall'] },
  };
  // A simulator would compile the C files into its model, so they come only on request.
  const usual = { filesets: ['rtl', 'edf_driver ? (driver)'], toplevel: top };
  return `CAPI=2:\n${dump({
    name: `edf-hil:export:${top}:${toolVersion('edf-hil')}`,
    description,
    filesets: {
      rtl: { file_type: 'verilogSource-2005', files: verilog },
      driver: { file_type: 'cSource', files: driver },
    },
    targets: portable ? { default: usual, lint } : { default: usual },
  })}`;
}
