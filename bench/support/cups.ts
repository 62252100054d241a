// Four cups whose results are known on fine uniform meshes. `bench/mesh.ts cups --uniform SIZE` makes those runs.
export type Tooling = { blank: Record<string, number> } & Record<string, unknown>;

function box(punch: object, die: object, blank: Tooling['blank'], material: string, process: object): Tooling {
  return { shape: 'box', symmetry: 'quarter', punch, die, blank, material, process };
}

export const CUPS: Record<string, Tooling> = {
  aluminium: box(
    { width: 70, length: 70, corner_radius: 10, nose_radius: 8 },
    { clearance: 2, radius: 5 },
    { width: 150, length: 150 },
    'numisheet93-aluminium',
    { depth: 15, holder_force: 19600, friction: 0.162 },
  ),
  oblong: box(
    { width: 80, length: 50, corner_radius: 9, nose_radius: 6 },
    { clearance: 1.5, radius: 6 },
    { width: 134, length: 104 },
    'numisheet93-steel',
    { depth: 18, holder_force: 40000, friction: 0.14 },
  ),
  tutorial: box(
    { width: 60, length: 60, corner_radius: 12, nose_radius: 8 },
    { clearance: 1.5, radius: 5.3 },
    { width: 120, length: 120, corner_cut: 20 },
    'nakazima-steel',
    { depth: 20, holder_force: 40000, friction: 0.15 },
  ),
  round: {
    shape: 'round',
    symmetry: 'quarter',
    punch: { diameter: 60, nose_radius: 8 },
    die: { clearance: 1.5, radius: 6 },
    blank: { diameter: 116 },
    material: {
      ...{ thickness: 0.7, density: 7850, young: 206000, poisson: 0.3 },
      hardening: { law: 'swift', strength: 530, prestrain: 0.008, exponent: 0.22 },
    },
    process: { depth: 20, holder_force: 25000, friction: 0.12 },
  },
};

/** One evaluation. With a size, it is on that uniform mesh. */
export const cupPlan = (tooling: Tooling, size?: number): object => ({
  model: size
    ? { tooling: { ...tooling, blank: { ...tooling.blank, element_size: size } }, mesh: 'fixed' }
    : { tooling },
  responses: {
    thinning: 'max_thinning()',
    draw_in: `-displacement_x(${(tooling.blank.width ?? tooling.blank.diameter) / 2}, 0, 0)`,
    force: "force_z('punch')",
  },
  study: { type: 'evaluate' },
});
