# Which die and process keep a steel square cup furthest from splitting, without wrinkles and with enough flange?
#
#   numpress study run plan.yaml
#
# Flow gives the gradients, and Explicit judges each step. The answer is for a converged mesh, which takes most of the
# time. docs/optimization.md describes the study.
title: A die for a square cup that does not split
model:
  tooling:
    shape: box
    symmetry: quarter
    punch: { width: 70, length: 70, corner_radius: 12, nose_radius: punch_radius }
    die: { clearance: 2, radius: die_radius }
    blank: { width: 140, length: 140, corner_cut: corner_cut }
    material: numisheet93-steel
    process: { depth: 25, holder_force: holder_force, friction: 0.14 }
variables:
  die_radius: { lower: 4, upper: 12, initial: 8 }
  punch_radius: { lower: 4, upper: 12, initial: 8 }
  corner_cut: { lower: 5, upper: 35, initial: 20 }
  holder_force: { lower: 20000, upper: 150000, initial: 120000 }
responses:
  split_margin: fld_margin()
  wrinkles: wrinkling()
  flange_width: 70 + displacement_x(70, 0, 0) - (37 + die_radius) # the flat between the die's shoulder and the edge
study:
  type: optimize
  maximize: split_margin
  constraints:
    - wrinkles <= 0.045
    - flange_width >= 14
