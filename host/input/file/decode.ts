/** The text, or undefined if the bytes are not in that encoding or there is no such encoding. */
export function decode(bytes: Buffer, encoding: string): string | undefined {
  try {
    // Streaming avoids a shortcut in some versions of Node that reads Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
