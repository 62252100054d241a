# The square cup of NUMISHEET'93 in mild steel, drawn 40 mm deep. The tools have its commonly quoted dimensions.
# The edges draw in by about 28 mm, further along the rolling direction, x, than across it.
#
#   numpress deck build tooling.yaml --out cup.xml      # add --solver flow for the other solver
#   numpress solve cup.xml
title: NUMISHEET'93 square cup, steel
shape: box
symmetry: quarter
punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 }
die: { clearance: 2, radius: 5 }
blank: { width: 150, length: 150, element_size: 1.5 }
material: numisheet93-steel
process: { depth: 40, holder_force: 19600, friction: 0.144 }
