// The bridges of an export, each alone: the harness plays the master and the Wishbone port.
import { faultsIn, type Proof } from './proof.ts';

const APB: Proof = {
  name: 'the APB bridge',
  harness: 'apb_proof',
  parameters: {},
  goals: ['a_transfer_is_refused'],
  faults: faultsIn({
    'edf_apb_bridge.v': [
      ['one_access_a_transfer', '= psel_i;', '= psel_i || penable_i;'],
      ['errors_end_their_transfer', 'penable_i && ack_i && refused', 'penable_i && refused'],
      ['words_get_through', "(pwrite_i && pstrb_i != 4'b1111)", "pstrb_i != 4'b1111"],
      ['parts_go_to_id', "pstrb_i != 4'b1111", '!pstrb_i[0]'],
      ['asks_access_held', '= refused ?', '= refused && penable_i ?'],
    ],
  }),
};

const AXI_LITE: Proof = {
  name: 'the AXI4-Lite bridge',
  harness: 'axi_lite_proof',
  parameters: {},
  goals: ['a_write_waits_for_a_read', 'both_responses_wait'],
  faults: faultsIn({
    'edf_axi_lite_bridge.v': [
      ['no_handshake_in_reset', 'rst_n_i && !has_aw', '!has_aw'],
      ['room_for_one_of_each', 'rst_n_i && !has_w', 'rst_n_i && !has_aw'],
      ['each_is_asked_once', '!no_bytes && !write_done', '!no_bytes'],
      ['neither_is_passed_twice', 'write_waits && !reading', 'write_waits && !has_ar && !arvalid_i'],
      ['writes_go_where_sent', 'if (!has_aw)', 'if (awvalid_i)'],
      ['reads_go_where_sent', '(read_aligned ? read_address : `EDF_REG_ID)', 'read_address'],
      ['responses_come_and_stay', 'write_done || empty_write', 'write_done'],
      ['write_response', 'whole_write || no_bytes ?', 'all_bytes || no_bytes ?'],
      ['read_response', 'read_done ? word_read : dat_i', 'dat_i'],
      ['asks_access_held', 'write_waits && !reading', 'write_waits'],
    ],
  }),
};

export const BUS_PROOFS: Proof[] = [APB, AXI_LITE];
