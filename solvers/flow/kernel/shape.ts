// An element's geometry at one time, and the way between it and the nodal arrays.
import { Indices, Real, splat, sqrt } from '../../backend/kernel/lanes';
import { addressOf } from '../../backend/kernel/structs';
import { Gradients, turnGradients } from '../../materials/kernel/polar-frame';
import { Vec, triple } from './algebra';
import { Element } from './element';
import { NODE_BYTES } from './step';

export function nodeOffset(element: Element, corner: i32, lane: i32): usize {
  return NODE_BYTES * load<i32>(addressOf(element) + sizeof<Indices>() * corner + 4 * lane);
}

export function gather(array: usize, element: Element, corner: i32): Vec {
  const a = array + nodeOffset(element, corner, 0);
  const b = array + nodeOffset(element, corner, 1);
  const first = v128.load(a);
  const second = v128.load(b);
  return triple<Real>(lows(first, second), highs(first, second), f64x2(load<f64>(a, 16), load<f64>(b, 16)));
}

/** From corner 0 to another. */
export function gatherEdge(array: usize, element: Element, corner: i32): Vec {
  return gather(array, element, corner) - gather(array, element, 0);
}

function lows(a: Real, b: Real): Real {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function highs(a: Real, b: Real): Real {
  return v128.shuffle<f64>(a, b, 1, 3);
}

function addPair(a: usize, b: usize, first: Real, second: Real): void {
  v128.store(a, v128.load(a) + lows(first, second));
  v128.store(b, v128.load(b) + highs(first, second));
}

/** Adds six doubles at each lane's address. */
export function scatter(a: usize, b: usize, force: Vec, moment: Vec): void {
  addPair(a, b, force.x, force.y);
  addPair(a + 16, b + 16, force.z, moment.x);
  addPair(a + 32, b + 32, moment.y, moment.z);
}

@unmanaged
export class Shape {
  constructor(
    /** The material axes, turned by the rotation of the polar decomposition, and the normal. */
    readonly axisX: Vec,
    readonly axisY: Vec,
    readonly normal: Vec,
    /** The gradients of the three shape functions along the first two axes. Each points from an edge to its corner. */
    readonly gradientX: Vec,
    readonly gradientY: Vec,
    /** Over the initial area. */
    readonly area: Real,
  ) {}

  toGlobal(x: Real, y: Real, z: Real): Vec {
    return this.axisX * x + this.axisY * y + this.normal * z;
  }

  /** The change along the first axis of a linear field, from its changes along the two edges. */
  alongX(first: Vec, second: Vec): Vec {
    return first * this.gradientX.y + second * this.gradientX.z;
  }

  alongY(first: Vec, second: Vec): Vec {
    return first * this.gradientY.y + second * this.gradientY.z;
  }

  /** The curvature that the edge opposite a corner brings, for a unit fold: -n n for the edge's normal n. */
  hinge(corner: i32): Vec {
    const x = this.gradientX.part(corner);
    const y = this.gradientY.part(corner);
    return triple<Real>(x * x, y * y, (x + x) * y) * (splat(-1) / (x * x + y * y));
  }
}

/** The edges lead from corner 0. */
export function shapeOf(element: Element, e1: Vec, e2: Vec): Shape {
  const blank = changetype<Gradients>(addressOf(element) + offsetof<Element>('blank1x'));
  const area = e1.cross(e2);
  const doubleArea = sqrt(area.dot(area));
  const perBlankArea = blank.x1 * blank.y2 - blank.y1 * blank.x2;
  const sense = splat(1) | (perBlankArea & splat(-0.0));
  const turned = new Gradients(sense, sense, sense, sense);
  turnGradients(blank, e1.dot(e1), e1.dot(e2), e2.dot(e2), sense * doubleArea, turned);
  const gradientX = triple<Real>(-(turned.x1 + turned.x2), turned.x1, turned.x2) * sense;
  const gradientY = triple<Real>(-(turned.y1 + turned.y2), turned.y1, turned.y2) * sense;
  const axisX = e1 * gradientX.y + e2 * gradientX.z;
  const axisY = e1 * gradientY.y + e2 * gradientY.z;
  return new Shape(axisX, axisY, axisX.cross(axisY), gradientX, gradientY, sense * doubleArea * perBlankArea);
}

/** From the corners to the edges opposite them, or back. */
export function sumOfOthers(values: Vec): Vec {
  return triple<Real>(values.y + values.z, values.z + values.x, values.x + values.y);
}
