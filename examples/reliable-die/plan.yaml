# The sharpest die radius at which fewer than 1 cup in 740 (beta 3) thins by 19 % or more.
#
#   numpress study run plan.yaml
title: The sharpest die that meets beta 3
model:
  solver: explicit
  tooling:
    shape: box
    symmetry: quarter
    punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 }
    die: { clearance: 2, radius: die_radius }
    blank: { width: 150, length: 150 }
    material: numisheet93-aluminium
    process: { depth: 15, holder_force: holder_force, friction: friction }
# This scatter is illustrative, not measured.
variables:
  die_radius: { lower: 5, upper: 12, initial: 6 }
  friction: { distribution: lognormal, mean: 0.162, cov: 0.15 }
  holder_force: { distribution: normal, mean: 19600, cov: 0.05 }
responses:
  thinning: max_thinning()
study:
  type: optimize
  minimize: die_radius
  constraints:
    - beta(thinning >= 0.19) >= 3
  check_samples: 64
