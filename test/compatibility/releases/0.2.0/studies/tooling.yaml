title: A shallow cup, once with an impossible die
model:
  tooling:
    shape: round
    symmetry: quarter
    punch: { diameter: 60, nose_radius: 10 }
    die: { clearance: 2, radius: radius }
    blank: { diameter: 100, element_size: 12 }
    material: nakazima-steel
    process: { depth: 2, holder_force: 20000, friction: 0.12 }
variables:
  radius: { lower: -1, upper: 8, initial: 8 }
responses:
  thinning: max_thinning()
study: { type: sample, method: factorial, samples: 2 }
