# The square cup of NUMISHEET'93 in aluminium, drawn 15 mm deep. The tools have its commonly quoted dimensions.
# It thins most where the punch's nose meets its corner.
#
#   numpress deck build tooling.yaml --out cup.xml      # add --solver flow for the other solver
#   numpress solve cup.xml
title: NUMISHEET'93 square cup, aluminium
shape: box
symmetry: quarter
punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 }
die: { clearance: 2, radius: 5 }
blank: { width: 150, length: 150, element_size: 3 }
material: numisheet93-aluminium
process: { depth: 15, holder_force: 19600, friction: 0.162 }
