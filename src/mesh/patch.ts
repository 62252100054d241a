/** Some nodes and elements of a mesh, as a mesh of their own. */
export interface Patch {
  /** Indices into the whole mesh. */
  nodes: Int32Array;
  elements: Int32Array;
  /** Three indices into `nodes` for each element. */
  triangles: Int32Array;
}

/** The given nodes and elements, which come first and in their order, and all elements that touch those elements. */
export function patchAround(triangles: Int32Array, nodes: readonly number[], elements: readonly number[]): Patch {
  const cornersOf = (element: number): number[] => [...triangles.subarray(3 * element, 3 * element + 3)];
  const corners = new Set(elements.flatMap(cornersOf));
  const members = new Set(elements);
  triangles.forEach((node, corner) => corners.has(node) && members.add(Math.floor(corner / 3)));
  const allCorners = [...members].flatMap(cornersOf);
  const places = new Map([...new Set([...nodes, ...allCorners])].map((node, place) => [node, place]));
  return {
    nodes: Int32Array.from(places.keys()),
    elements: Int32Array.from(members),
    triangles: Int32Array.from(allCorners, (node) => places.get(node)!),
  };
}

/** The entries at `indices` of an array that holds `width` values for each. */
export function gather(values: Float64Array, indices: Int32Array, width = 1): Float64Array {
  return new Float64Array(width * indices.length).map(
    (_, k) => values[width * indices[Math.floor(k / width)] + (k % width)],
  );
}
