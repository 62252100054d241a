# The Nakazima test: a hemispherical punch stretches a round blank whose edge is locked.
# Without friction the sheet is thinnest at the pole. Raise the friction, and that place moves outward.
#
#   numpress deck build tooling.yaml --out nakazima.xml      # add --solver flow for the other solver
#   numpress solve nakazima.xml
title: Nakazima test
shape: dome
symmetry: quarter
punch: { diameter: 100 }
die: { clearance: 2, radius: 3 }
blank: { diameter: 110, element_size: 2.3 }
material: nakazima-steel
process: { depth: 30, clamped: true, friction: 0.15 }
