import { countOf, listOf, quote, rounded } from '../text/wording.js';
import type { DeckSummary, DriveSummary, PartSummary, StageSummary } from './summary.js';

const short = (value: number): string => rounded(value, 4);

/** A deck's summary in plain words. */
export function describeDeck(file: string, summary: DeckSummary): string {
  const { title, solver, sheet, tools, stages, sensitivity, warnings } = summary;
  const caveat = warnings.length > 0 ? `, with ${countOf(warnings.length, 'warning')}` : '';
  const toolList = tools.map(({ name, elements }) => `${quote(name)} (${countOf(elements, 'triangle')})`);
  const parameters = listOf(sensitivity.parameters.map(quote), 'and');
  return [
    `${file} is a valid deck for the ${solver} solver${caveat}.`,
    ...(title ? [`Title: ${title.replace(/\p{Cc}/gu, ' ')}`] : []),
    `Sheet: ${countOf(sheet.nodes, 'node')} and ${countOf(sheet.elements, 'triangle')}, ${sheet.size.map(short).join(' x ')} in size`,
    ...sheet.parts.map(describePart),
    `Tools: ${listOf(toolList, 'and') || 'none'}`,
    ...stages.flatMap(describeStage),
    ...(parameters ? [`Sensitivity (${sensitivity.method}) to ${parameters}`] : []),
  ].join('\n');
}

function describePart(part: PartSummary): string {
  const law = `${part.yield_criterion} criterion, ${part.hardening} hardening from ${short(part.initial_yield)}`;
  return `  ${quote(part.name)} is a ${part.type} of ${quote(part.material)}, ${short(part.thickness)} thick: ${law}`;
}

function describeStage(stage: StageSummary): string[] {
  const counts = {
    'with a fixed direction': stage.fixed_nodes,
    'with a velocity': stage.driven_nodes,
    'with a force': stage.loaded_nodes,
  };
  const nodes = Object.entries(counts).flatMap(([what, count]) => (count ? `${countOf(count, 'node')} ${what}` : []));
  const tools = stage.tools.map(({ name, drives }) => {
    const contacts = stage.contacts.filter(({ tool }) => tool === name).map(describeContact);
    const motion = listOf(drives.map(describeDrive), 'and') || 'stays fixed';
    return `  ${quote(name)} ${motion}; it ${listOf(contacts, 'and') || 'is in no contact pair'}`;
  });
  return [
    `Stage ${quote(stage.name)}, from time ${rounded(stage.start)} to ${rounded(stage.end)}`,
    ...tools,
    ...stage.pressures.map(({ part, peak }) => `  ${quote(part)} is under a pressure of up to ${short(peak)}`),
    `  The sheet has ${listOf(nodes, 'and') || 'no conditions on its nodes'}`,
  ];
}

function describeDrive(drive: DriveSummary): string {
  if ('travel' in drive) return `travels ${short(drive.travel)} along ${drive.axis}`;
  return `is pushed along ${drive.axis} by a force of up to ${rounded(drive.peak_force)}`;
}

function describeContact({ part, stick, friction }: StageSummary['contacts'][number]): string {
  if (stick) return `sticks to ${quote(part)}`;
  return `touches ${quote(part)} ${friction > 0 ? `with friction ${short(friction)}` : 'without friction'}`;
}
