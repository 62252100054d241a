export const code = (text: string): string => (text === '' ? 'empty' : `\`${text}\``);

export function table(heads: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [heads, heads.map(() => '---'), ...rows].map(line).join('\n');
}

/** `source` names what to edit in place of the page. */
export function page(title: string, introduction: string, source: string, blocks: string[]): string {
  const origin = `\`npm run docs\` generates this page from ${source}.`;
  return `${[`# ${title}`, introduction, origin, ...blocks].join('\n\n')}\n`;
}
