# The U-channel of NUMISHEET'93 in mild steel: a strip is drawn 70 mm deep and then taken out of the tools.
# Its walls curl and its flanges drop. The benchmark's measured flange angles run from 9 to 23 degrees.
# Most of the run goes into the second stage, in which the long, limp strip comes to rest.
#
#   numpress deck build tooling.yaml --out channel.xml
#   numpress solve channel.xml
title: NUMISHEET'93 U-channel, steel
shape: channel
symmetry: quarter
punch: { width: 50, nose_radius: 5 }
die: { clearance: 1, radius: 5 }
blank: { width: 350, length: 35, element_size: 2.5 }
material: numisheet93-steel
process: { depth: 70, holder_force: 2450, friction: 0.144, springback: true }
