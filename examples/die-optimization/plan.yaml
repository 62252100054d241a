# Which die and process keep a steel square cup furthest from splitting, without wrinkles and with enough flange?
#
#   numpress study run plan.yaml
#
# Flow gives the gradients within each run, and Explicit checks the answer. Both answer for a converged mesh, which
# takes most of the time. docs/optimization.md describes the study.
title: A die for a square cup that does not split
model:
  solver: flow
  tooling:
    shape: box
    symmetry: quarter
    punch: { width: 70, length: 70, corner_radius: 12, nose_radius: punch_radius }
    die: { clearance: 2, radius: die_radius }
    blank: { width: 140, length: 140, corner_cut: corner_cut }
    material: nakazima-steel
    process: { depth: 20, holder_force: holder_force, friction: 0.14 }
variables:
  die_radius: { lower: 5, upper: 12, initial: 6 }
  punch_radius: { lower: 5, upper: 12, initial: 6 }
  corner_cut: { lower: 5, upper: 35, initial: 10 }
  holder_force: { lower: 10000, upper: 100000, initial: 60000 }
responses:
  split_margin: fld_margin()
  thinning: max_thinning()
  wrinkles: wrinkling()
  flange_width: 70 + displacement_x(70, 0, 0) - (37 + die_radius) # the flat between the die's shoulder and the edge
study:
  type: optimize
  maximize: split_margin
  constraints:
    - wrinkles <= 0.065
    - flange_width >= 13
  gradients: semi
  verify: explicit
