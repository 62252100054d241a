# Which blank leaves a steel square cup an even flange, so that it needs no trimming?
#
#   numpress study run plan.yaml
#
# It asks for the least sheet that leaves 15 mm in each of 13 directions, which makes the flange 15 mm in all of them.
# Each variable is the distance of one point of the outline from the centre, and the search starts from a disc.
# Flow gives the gradients by all of them in one run, and Explicit judges each step.
title: A blank for a square cup with an even flange
model:
  mesh: fixed # for a converged mesh, remove this and element_size
  tooling:
    shape: box
    symmetry: quarter
    punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 }
    die: { clearance: 2.2, radius: 6 }
    blank:
      element_size: 2
      smooth: true
      outline: # from the rolling direction, x, round to y
        - [r1, 0]
        - [r2 * cos(radians(7.5)), r2 * sin(radians(7.5))]
        - [r3 * cos(radians(15)), r3 * sin(radians(15))]
        - [r4 * cos(radians(22.5)), r4 * sin(radians(22.5))]
        - [r5 * cos(radians(30)), r5 * sin(radians(30))]
        - [r6 * cos(radians(37.5)), r6 * sin(radians(37.5))]
        - [r7 * cos(radians(45)), r7 * sin(radians(45))]
        - [r8 * cos(radians(52.5)), r8 * sin(radians(52.5))]
        - [r9 * cos(radians(60)), r9 * sin(radians(60))]
        - [r10 * cos(radians(67.5)), r10 * sin(radians(67.5))]
        - [r11 * cos(radians(75)), r11 * sin(radians(75))]
        - [r12 * cos(radians(82.5)), r12 * sin(radians(82.5))]
        - [0, r13]
    material: { base: numisheet93-steel, thickness: 1.5 } # anisotropic, and thick enough not to wrinkle
    process: { depth: 25, holder_force: 40000, friction: 0.144 }
variables:
  r1: { lower: 60, upper: 85, initial: 72 }
  r2: { lower: 60, upper: 85, initial: 72 }
  r3: { lower: 60, upper: 85, initial: 72 }
  r4: { lower: 60, upper: 85, initial: 72 }
  r5: { lower: 60, upper: 85, initial: 72 }
  r6: { lower: 60, upper: 85, initial: 72 }
  r7: { lower: 60, upper: 85, initial: 72 }
  r8: { lower: 60, upper: 85, initial: 72 }
  r9: { lower: 60, upper: 85, initial: 72 }
  r10: { lower: 60, upper: 85, initial: 72 }
  r11: { lower: 60, upper: 85, initial: 72 }
  r12: { lower: 60, upper: 85, initial: 72 }
  r13: { lower: 60, upper: 85, initial: 72 }
responses:
  unevenness: max_flange_width('punch') - min_flange_width('punch') # round the whole edge
  thinning: max_thinning()
  mean_radius: (r1 + r2 + r3 + r4 + r5 + r6 + r7 + r8 + r9 + r10 + r11 + r12 + r13) / 13
study:
  type: optimize
  minimize: mean_radius
  constraints:
    - flange_width('punch', 0) >= 15
    - flange_width('punch', 7.5) >= 15
    - flange_width('punch', 15) >= 15
    - flange_width('punch', 22.5) >= 15
    - flange_width('punch', 30) >= 15
    - flange_width('punch', 37.5) >= 15
    - flange_width('punch', 45) >= 15
    - flange_width('punch', 52.5) >= 15
    - flange_width('punch', 60) >= 15
    - flange_width('punch', 67.5) >= 15
    - flange_width('punch', 75) >= 15
    - flange_width('punch', 82.5) >= 15
    - flange_width('punch', 90) >= 15
