import { ByteLengthParser } from '@serialport/parser-byte-length';
import { decodeFrame, REPLY, type Reply } from '../../firmware-protocol/frames.ts';

/**
 * Finds replies in a stream of bytes. ByteLengthParser only counts, so it is fed one frame at a time,
 * each from a sync mark, and the bytes of a bad frame are scanned again.
 */
export class ReplyReader {
  readonly #parser = new ByteLengthParser({ length: REPLY.length });
  #held = 0;

  push(chunk: Buffer): Reply[] {
    const replies: Reply[] = [];
    const unread = [chunk];
    for (let bytes = unread.pop(); bytes; bytes = unread.pop()) {
      const start = this.#held > 0 ? 0 : bytes.indexOf(REPLY.sync);
      if (start < 0 || bytes.length === 0) continue;
      const piece = bytes.subarray(start, start + REPLY.length - this.#held);
      unread.push(bytes.subarray(start + piece.length));
      this.#parser.write(piece);
      this.#held = (this.#held + piece.length) % REPLY.length;
      if (this.#held > 0) continue;
      const frame: Buffer = this.#parser.read();
      const reply = decodeFrame(REPLY, frame);
      if (reply) replies.push(reply);
      else unread.push(frame.subarray(1));
    }
    return replies;
  }
}
