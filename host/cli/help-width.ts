// Bundled in place of `string-width`, which yargs uses to lay out the help before every command.
// That package spends a fifth of our start-up on Unicode tables, and the help is ASCII.
export default function helpWidth(text: string): number {
  return text.length;
}
