import { socHeader } from './c-header.ts';
import { referencePage } from './reference-page.ts';
import { socVerilogHeader, verilogHeader } from './verilog-header.ts';
import { wrappers } from './wrappers.ts';

/** The committed files that come from the definition, by path. */
export function generatedFiles(): Record<string, string> {
  return {
    'hdl/edf_protocol.vh': verilogHeader(),
    'hdl/soc/edf_soc.vh': socVerilogHeader(),
    'examples/kernel/ports/picorv32/soc.h': socHeader(),
    'docs/protocol.md': referencePage(),
    ...wrappers(),
  };
}
