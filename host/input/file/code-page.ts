// Guesses the code page of a file that is not Unicode.
import { analyse } from 'chardet';
import { decode } from './decode.ts';

const WESTERN = 'windows-1252';
const CENTRAL = 'windows-1250';
const CYRILLIC = 'windows-1251';
const LATIN = /^(windows-125[02478]|ISO-8859-[129])$/;
const MULTI_BYTE = /^(Shift_JIS|Big5|EUC-|GB)/;
const SAMPLE_BYTES = 4096;
const SURE = 90;

/** Whether the words look like words: no symbols or stray capitals in them, and one script each. */
function readsWell(text: string | undefined): boolean {
  const oddity =
    /[\p{Cc}\p{Co}\uff61-\uff9f]|\p{L}(?![´’°²])[^\p{L}\p{M}\p{ASCII}\s]\p{L}|[£¥¦¬¯³¹¼¾]\p{L}|\p{L}[£¥¦¬¯³¹¼¾]|(?!\p{ASCII})\p{Ll}\p{Lu}|\p{Ll}(?!\p{ASCII})\p{Lu}|[a-z]\p{sc=Cyrillic}/u;
  return text !== undefined && !oddity.test(text);
}

export function guessCodePage(bytes: Buffer): string {
  // A task file is nearly all ASCII, which drowns the few words that tell. So the detector gets only those,
  // repeated until they are as many as it needs.
  const words = (
    bytes.toString('latin1').match(/[A-Za-z]{0,20}[\x80-\xff][A-Za-z@[-`{-~\x80-\xff]*/g) ?? []
  ).slice(0, 500);
  const once = Buffer.from(`${words.join(' ')} `, 'latin1');
  const matches = analyse(Buffer.concat(Array(Math.ceil(SAMPLE_BYTES / once.length)).fill(once)));
  const ranked = matches.filter(({ confidence }) => confidence > 0).map(({ name }) => name as string);
  const sure = matches.filter(({ name, confidence }) => MULTI_BYTE.test(name) && confidence >= SURE);

  // Accents stand one or two at a time among plain letters; other scripts come in runs.
  const hasRuns = words.some((word) => /[\x80-\xff]{3}|(\x83.){2}/.test(word));
  const candidates = hasRuns
    ? [
        ...sure.map(({ name }) => name),
        ...ranked.filter((name) => /KOI8|1251/.test(name)),
        CYRILLIC,
        ...ranked.filter((name) => MULTI_BYTE.test(name)),
        ...ranked.filter((name) => !LATIN.test(name)),
      ]
    : [...(ranked[0] === CENTRAL ? [CENTRAL] : []), WESTERN, CENTRAL];
  return candidates.find((name) => readsWell(decode(once, name)) && decode(bytes, name)) ?? WESTERN;
}
