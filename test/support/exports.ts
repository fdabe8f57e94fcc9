import { DESIGN_NAMES, descriptionOf, keepsList } from '../../host/designs/index.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { exportedFiles } from '../../host/operations/export.ts';
import { edited } from '../verification/proofs/proof.ts';

const LEAN = { name: 'the lean dispatcher', design: 'compact', dispatcher: true, lean: true, isList: true };

/** Each design, each that can have it with the dispatcher, and the lean dispatcher. */
export const COPROCESSORS = DESIGN_NAMES.flatMap((design) => {
  const plain = { name: design, design, dispatcher: false, isList: keepsList({ design }) };
  const dispatching = { ...plain, name: `${design} with the dispatcher`, dispatcher: true };
  return descriptionOf(plain).options.includes('dispatcher') ? [plain, dispatching] : [plain];
}).concat(LEAN);

export function smallExport(hardware, bus) {
  return exportedFiles(chooseHardware({ ...hardware, slots: 6, timeBits: 16 }), 'generic', undefined, bus);
}

export function withFault(exported, fault) {
  return { ...exported, contents: edited({ files: exported.contents, paths: {}, hash: 0 }, fault).files };
}
