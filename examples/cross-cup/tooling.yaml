# A cross-shaped cup after NUMISHEET 2011, under a holder force that rises along the stroke.
# It comes close to splitting at the corners of its arms, and its lightly held flange wrinkles.
# The material and the process are those of NUMPRESS-Explicit's theory manual, section 3.2, but for the punch's speed.
# Its holder force is read as the whole part's. The dimensions are our own, so the results compare with no measurement.
#
#   numpress deck build tooling.yaml --out cross.xml
#   numpress solve cross.xml
title: Cross-shaped cup
shape: cross
symmetry: quarter
punch: { width: 100, length: 80, arm_width: 32, corner_radius: 8, inner_radius: 10, nose_radius: 5 }
die: { clearance: 1, radius: 5 }
blank: { width: 150, length: 130, corner_cut: 35, element_size: 2 }
material:
  thickness: 0.5
  density: 2830
  young: 71000
  poisson: 0.33
  hardening: { law: swift, strength: 576.79, prestrain: 0.01658, exponent: 0.359 }
  r: 0.64
process:
  depth: 20
  holder_force: [[0, 1800], [20, 3960]]
  friction: 0.05
