/** A quarter of a shallow cup, so coarse that it solves in a moment. */
export const smallTooling = (changes = {}) => ({
  shape: 'box',
  symmetry: 'quarter',
  punch: { width: 60, length: 60, corner_radius: 12, nose_radius: 10 },
  die: { clearance: 2, radius: 8 },
  blank: { width: 112, length: 112, element_size: 8 },
  material: 'nakazima-steel',
  process: { depth: 8, holder_force: 20000, friction: 0.12 },
  ...changes,
});

export const RADIUS_AND_FRICTION = smallTooling({
  die: { clearance: 2, radius: 'radius' },
  process: { depth: 8, holder_force: 20000, friction: 'friction' },
});
