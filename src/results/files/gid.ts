// NAME.flavia.msh and NAME.flavia.res, for the GiD postprocessor.
import { vectorAt } from '../../mesh/triangle-mesh.js';
import type { Model, NumberedMesh } from '../../model/model.js';
import { TOOL_QUANTITIES, valuesAt, type Field, type Printout } from './printout.js';
import { NumberFile, oneWord, TextFile, timeText, writeLines } from './text-file.js';

const GAUSS_POINTS = 'Centroid';

/** GiD numbers all meshes as one. Tools that are cut from the same nodes move apart, so each needs its own. */
function withOwnNodeIds({ sheet, tools }: Model): Model['tools'] {
  const taken = new Set(sheet.nodeIds);
  let last = [sheet, ...tools].reduce((most, { nodeIds }) => nodeIds.reduce((a, b) => Math.max(a, b), most), 0);
  return tools.map((tool) => {
    const nodeIds = tool.nodeIds.map((id) => (taken.has(id) ? ++last : id));
    for (const id of nodeIds) taken.add(id);
    return { ...tool, nodeIds };
  });
}

function writeMesh(file: TextFile, { sheet, tools }: Pick<Model, 'sheet' | 'tools'>): void {
  const blocks = [
    ...sheet.parts.map((part) => ({ ...part, mesh: sheet as NumberedMesh })),
    ...tools.map((mesh) => ({ name: mesh.name, firstElement: 0, elementCount: mesh.elementIds.length, mesh })),
  ];
  blocks.forEach(({ name, firstElement, elementCount, mesh }, block) => {
    file.line(`MESH "${oneWord(name)}" dimension 3 ElemType Triangle Nnode 3`);
    file.line('Coordinates');
    for (const { nodeIds, coordinates } of block === 0 ? [sheet, ...tools] : []) {
      nodeIds.forEach((id, node) => file.line(`${id} ${vectorAt(coordinates, node).join(' ')}`));
    }
    file.line('End Coordinates\nElements');
    for (let element = firstElement; element < firstElement + elementCount; element++) {
      const corners = vectorAt(mesh.triangles, element).map((node) => mesh.nodeIds[node]);
      file.line(`${mesh.elementIds[element]} ${corners.join(' ')} ${block + 1}`);
    }
    file.line('End Elements');
  });
}

export class GidFiles extends NumberFile {
  private readonly tools: Model['tools'];

  constructor(stem: string, model: Model) {
    super(`${stem}.flavia.res`, model);
    const { sheet } = model;
    this.tools = withOwnNodeIds(model);
    writeLines(`${stem}.flavia.msh`, (file) => writeMesh(file, { sheet, tools: this.tools }));
    // Without a mesh's name, the points serve every mesh.
    const mesh = sheet.parts.length === 1 ? ` "${oneWord(sheet.parts[0].name)}"` : '';
    this.line('GiD Post Results File 1.0');
    this.line(`GaussPoints "${GAUSS_POINTS}" ElemType Triangle${mesh}`);
    this.line(`Number Of Gauss Points: 1\nNatural Coordinates: Given\n${1 / 3} ${1 / 3}\nEnd GaussPoints`);
  }

  add(printout: Printout): void {
    // GiD moves the mesh by its displacements.
    for (const field of printout.fields) if (field.name !== 'Position') this.writeField(field, printout);
    const force = TOOL_QUANTITIES[2];
    if (printout.groups.reaction && this.tools.length > 0) {
      this.writeResult({ ...force, on: 'nodes' }, printout, () =>
        this.tools.forEach(({ nodeIds }, tool) => this.writeRow(nodeIds[0], printout.tools[tool].force)),
      );
    }
    this.flush();
  }

  private writeField(field: Field, printout: Printout): void {
    const { nodeIds, elementIds } = this.model.sheet;
    const ofTools = TOOL_QUANTITIES.find(({ name }) => name === field.name);
    // GiD finds principal values itself, from the tensor's own shear.
    const components = field.components.map((name) => name.replace(/^2/, ''));
    this.writeResult({ ...field, components }, printout, () => {
      (field.on === 'nodes' ? nodeIds : elementIds).forEach((id, index) => {
        const values = valuesAt(field, index);
        this.writeRow(id, field.shear ? [values[0], values[1], values[2] / field.shear] : values);
      });
      if (!ofTools) return;
      this.tools.forEach((mesh, tool) => {
        const values = printout.tools[tool][ofTools.key].map((value) => this.number(value)).join(' ');
        for (const id of mesh.nodeIds) this.line(`${id} ${values}`);
      });
    });
  }

  private writeResult(
    { name, on, components, shear }: Pick<Field, 'name' | 'on' | 'components' | 'shear'>,
    { frame, parameter }: Printout,
    writeValues: () => void,
  ): void {
    const title = parameter === undefined ? name : `d${name}/d${oneWord(parameter)}`;
    const type = shear ? 'Matrix' : components.length === 3 ? 'Vector' : 'Scalar';
    const place = on === 'nodes' ? 'OnNodes' : `OnGaussPoints "${GAUSS_POINTS}"`;
    this.line(`Result "${title}" "Stamping" ${timeText(frame.time)} ${type} ${place}`);
    const names = components.length === 1 ? [title] : components;
    this.line(`ComponentNames ${names.map((component) => `"${component}"`).join(', ')}\nValues`);
    writeValues();
    this.line('End Values');
  }

  private writeRow(id: number, values: Iterable<number>): void {
    let row = `${id}`;
    for (const value of values) row += ` ${this.number(value)}`;
    this.line(row);
  }
}
