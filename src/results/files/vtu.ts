// VTK's XML files, for ParaView: a .vtu for each printout, and a .pvd that lists them with their times.
import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { TriangleMesh } from '../../mesh/triangle-mesh.js';
import { XML_DECLARATION, xmlElement, xmlText } from '../../text/xml-writer.js';
import { timeText, writeLines, type TextFile } from './text-file.js';

const VTK_TRIANGLE = 5;

export interface VtuArray {
  name: string;
  on: 'nodes' | 'elements';
  values: Float64Array | Int32Array | Uint8Array;
  /** Names, where there is more than one. */
  components?: readonly string[];
}

function writeArray(file: TextFile, { name, values, components = [] }: Omit<VtuArray, 'on'>): void {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
  const names = Object.fromEntries(components.map((component, k) => [`ComponentName${k}`, component]));
  const shape = components.length > 1 && { NumberOfComponents: components.length, ...names };
  const size = new Uint8Array(Uint32Array.of(values.byteLength).buffer);
  const bytes = Buffer.concat([size, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
  const attributes = { type, Name: name, ...shape, format: 'binary' };
  file.line(xmlText(xmlElement('DataArray', attributes, [bytes.toString('base64')])));
}

/** Array by array, since the builder holds what it writes in one string, and a whole frame may not fit in one. */
function writeVtu(path: string, { coordinates, triangles }: TriangleMesh, arrays: VtuArray[]): void {
  const count = triangles.length / 3;
  const sections = {
    PointData: arrays.filter(({ on }) => on === 'nodes'),
    CellData: arrays.filter(({ on }) => on === 'elements'),
    Points: [{ name: 'Points', values: coordinates, components: ['x', 'y', 'z'] }],
    Cells: [
      { name: 'connectivity', values: triangles },
      { name: 'offsets', values: new Int32Array(count).map((_, k) => 3 * (k + 1)) },
      { name: 'types', values: new Uint8Array(count).fill(VTK_TRIANGLE) },
    ],
  };
  writeLines(path, (file) => {
    file.line(`${XML_DECLARATION}\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">`);
    file.line(`<UnstructuredGrid>\n<Piece NumberOfPoints="${coordinates.length / 3}" NumberOfCells="${count}">`);
    for (const [section, members] of Object.entries(sections)) {
      file.line(`<${section}>`);
      for (const array of members) writeArray(file, array);
      file.line(`</${section}>`);
    }
    file.line('</Piece>\n</UnstructuredGrid>\n</VTKFile>');
  });
}

/** STEM_0001.vtu and so on, and STEM.pvd. */
export class VtuSeries {
  private readonly entries: object[] = [];

  /** Removes an earlier run's series, whose tail ParaView would otherwise join to this one. */
  constructor(private readonly stem: string) {
    const [folder, name] = [dirname(stem), basename(stem)];
    for (const file of readdirSync(folder)) {
      if (file.startsWith(name) && /^(_\d{4,}\.vtu|\.pvd)$/.test(file.slice(name.length))) rmSync(join(folder, file));
    }
  }

  add(time: number, mesh: TriangleMesh, arrays: VtuArray[]): void {
    const path = `${this.stem}_${`${this.entries.length + 1}`.padStart(4, '0')}.vtu`;
    writeVtu(path, mesh, arrays);
    this.entries.push(xmlElement('DataSet', { timestep: timeText(time), file: basename(path) }));
  }

  close(): void {
    if (this.entries.length === 0) return;
    const root = xmlElement('VTKFile', { type: 'Collection', version: '0.1' }, [
      xmlElement('Collection', {}, this.entries),
    ]);
    writeLines(`${this.stem}.pvd`, (file) =>
      file.line(`${XML_DECLARATION}
${xmlText(root)}`),
    );
  }
}
