# How often does the aluminium square cup thin by 24 % or more? So seldom that plain sampling would need millions of
# runs to measure it. A surrogate that learns near the limit takes a few dozen. So far out in the tail, the error that
# the mesh leaves is most of the interval.
#
#   numpress study run plan.yaml
title: Rare thinning of the aluminium square cup
model:
  tooling:
    shape: box
    symmetry: quarter
    punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 }
    die: { clearance: 2, radius: 5 }
    blank: { width: 150, length: 150 }
    material:
      base: numisheet93-aluminium
      hardening: { law: swift, strength: strength, prestrain: 0.01658, exponent: exponent }
    process: { depth: 15, holder_force: holder_force, friction: friction }
# This scatter is illustrative, not measured.
variables:
  strength: { distribution: lognormal, mean: 576.79, cov: 0.03 }
  exponent: { distribution: normal, mean: 0.3593, cov: 0.04 }
  friction: { distribution: lognormal, mean: 0.162, cov: 0.15 }
  holder_force: { distribution: normal, mean: 19600, cov: 0.05 }
responses:
  thinning: max_thinning()
study:
  type: reliability
  method: active-learning
  failure: thinning >= 0.24
  target_cov: 0.2
