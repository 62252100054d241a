// Bundles the reports' browser code and style into dist/report/, from where each report takes its own copy.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const SOURCE = 'src/report/browser';
const OUT = 'dist/report';

/** Reports are passed on, so they carry the licences of the libraries in them. */
function licencesOf(inputs: string[]): string {
  const packages = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const users = new Map<string, string[]>();
  for (const folder of packages) {
    for (const file of readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name))) {
      const licence = readFileSync(join(folder, file), 'utf8')
        .replace(/\s+/g, ' ')
        .replace(/\*\/|</g, ' ');
      users.set(licence, [...(users.get(licence) ?? []), basename(folder)]);
    }
  }
  return [...users].map(([licence, names]) => `/* ${names.join(', ')}: ${licence}*/\n`).join('');
}

mkdirSync(OUT, { recursive: true });
for (const entry of ['chart.ts', 'part.ts', 'report.css']) {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(SOURCE, entry)],
    bundle: true,
    minify: true,
    legalComments: 'none',
    target: ['chrome110', 'firefox115', 'safari16'],
    metafile: true,
    write: false,
  });
  writeFileSync(join(OUT, entry.replace('.ts', '.js')), outputFiles[0].text + licencesOf(Object.keys(metafile.inputs)));
}
