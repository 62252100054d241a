// The elements' frames, and the step's membrane strains and changes of slope. With the mid-step edges m and their rates
// v, the strain increment along the edges is E_ij = dt (m_i . v_j + m_j . v_i) / 2 (Hughes and Winget, 1980).
import { RECORD_BYTES, component, scatteredRow } from '../../backend/kernel/gather';
import { Real, dot, splat, sqrt } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';
import { turnGradients } from '../../materials/kernel/polar-frame';
import { EdgePair, ElementBlock, contract, oppositeEdge } from './element';
import { HingeBlock } from './hinges';
import { Part } from './part';

export const POSITION: usize = 0;
export const VELOCITY: usize = RECORD_BYTES;

export function cornerRow(block: ElementBlock, corner: usize, row: usize, record: usize): v128 {
  return v128.load(scatteredRow(addressOf(block) + offsetof<ElementBlock>('corner0') + 16 * corner, row) + record);
}

/** The differences of a record along e1 and e2. */
function gatherEdges(block: ElementBlock, record: usize, into: EdgePair): void {
  const o0 = cornerRow(block, 0, 0, record);
  const o1 = cornerRow(block, 0, 1, record);
  const o2 = cornerRow(block, 0, 2, record);
  const o3 = cornerRow(block, 0, 3, record);
  const p0 = cornerRow(block, 1, 0, record) - o0;
  const p1 = cornerRow(block, 1, 1, record) - o1;
  const p2 = cornerRow(block, 1, 2, record) - o2;
  const p3 = cornerRow(block, 1, 3, record) - o3;
  const q0 = cornerRow(block, 2, 0, record) - o0;
  const q1 = cornerRow(block, 2, 1, record) - o1;
  const q2 = cornerRow(block, 2, 2, record) - o2;
  const q3 = cornerRow(block, 2, 3, record) - o3;
  into.x1 = component(0, p0, p1, p2, p3);
  into.y1 = component(1, p0, p1, p2, p3);
  into.z1 = component(2, p0, p1, p2, p3);
  into.x2 = component(0, q0, q1, q2, q3);
  into.y2 = component(1, q0, q1, q2, q3);
  into.z2 = component(2, q0, q1, q2, q3);
}

function updateFrame(block: ElementBlock, hinges: HingeBlock): void {
  const e = block.edges;
  const e1x = e.x1,
    e1y = e.y1,
    e1z = e.z1;
  const e2x = e.x2,
    e2y = e.y2,
    e2z = e.z2;
  const a11 = dot(e1x, e1y, e1z, e1x, e1y, e1z);
  const a12 = dot(e1x, e1y, e1z, e2x, e2y, e2z);
  const a22 = dot(e2x, e2y, e2z, e2x, e2y, e2z);
  const doubleArea = sqrt(a11 * a22 - a12 * a12);
  turnGradients(block.blankGradients, a11, a12, a22, doubleArea, block.gradients);
  hinges.perLength0 = hinges.joined0 / oppositeEdge(a11, a12, a22);
  hinges.perLength1 = hinges.joined1 / a22;
  hinges.perLength2 = hinges.joined2 / a11;
  block.a11 = a11;
  block.a12 = a12;
  block.a22 = a22;
  block.perDoubleArea = splat(1) / doubleArea;
}

/** Measured on the mid-step edges m, a finite rigid rotation strains and folds nothing. */
function updateStrain(block: ElementBlock, hinges: HingeBlock, rates: EdgePair, step: Real, halfStep: Real): void {
  const v1x = rates.x1,
    v1y = rates.y1,
    v1z = rates.z1;
  const v2x = rates.x2,
    v2y = rates.y2,
    v2z = rates.z2;
  const m1x = block.e1x - halfStep * v1x,
    m1y = block.e1y - halfStep * v1y,
    m1z = block.e1z - halfStep * v1z;
  const m2x = block.e2x - halfStep * v2x,
    m2y = block.e2y - halfStep * v2y,
    m2z = block.e2z - halfStep * v2z;
  const E11 = step * dot(m1x, m1y, m1z, v1x, v1y, v1z);
  const E22 = step * dot(m2x, m2y, m2z, v2x, v2y, v2z);
  const E12 = halfStep * (dot(m1x, m1y, m1z, v2x, v2y, v2z) + dot(m2x, m2y, m2z, v1x, v1y, v1z));
  const nx = m1y * m2z - m1z * m2y,
    ny = m1z * m2x - m1x * m2z,
    nz = m1x * m2y - m1y * m2x;
  const rise1 = dot(nx, ny, nz, v1x, v1y, v1z);
  const rise2 = dot(nx, ny, nz, v2x, v2y, v2z);

  const b1x = block.b1x,
    b1y = block.b1y,
    b2x = block.b2x,
    b2y = block.b2y;
  block.strainXX = contract(E11, E12, E22, b1x, b2x, b1x, b2x);
  block.strainXY = contract(E11, E12, E22, b1y, b2y, b1x, b2x);
  block.strainYY = contract(E11, E12, E22, b1y, b2y, b1y, b2y);

  const perDoubleArea = block.perDoubleArea,
    a12 = block.a12;
  const scale = step * perDoubleArea * perDoubleArea;
  const slope1 = scale * (a12 * rise2 - block.a22 * rise1);
  const slope2 = scale * (a12 * rise1 - block.a11 * rise2);
  hinges.slope0 = -(slope1 + slope2);
  hinges.slope1 = slope1;
  hinges.slope2 = slope2;
}

export function updateGeometry(part: Part, from: i32, to: i32, step: f64, rates: EdgePair): void {
  const wholeStep = splat(step);
  const halfStep = splat(step / 2);
  const blocks = part.blocks,
    hinges = part.hinges;
  for (let k = from; k < to; k++) {
    const block = at(blocks, k);
    gatherEdges(block, POSITION, block.edges);
    gatherEdges(block, VELOCITY, rates);
    updateFrame(block, at(hinges, k));
    updateStrain(block, at(hinges, k), rates, wholeStep, halfStep);
  }
}
