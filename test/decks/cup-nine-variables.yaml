# The scatter below is illustrative, not measured.
title: Thinning risk of the aluminium square cup, with nine variables
model:
  mesh: fixed
  tooling:
    shape: box
    symmetry: quarter
    punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 }
    die: { clearance: 2, radius: 5 }
    blank: { width: 150, length: 150, element_size: 5 }
    material:
      base: numisheet93-aluminium
      thickness: thickness
      hardening: { law: swift, strength: strength, prestrain: 0.01658, exponent: exponent }
      r: [r0, r45, r90]
    process: { depth: 15, holder_force: holder_force, friction: { punch: on_punch, die: on_die } }
variables:
  thickness: { distribution: normal, mean: 0.81, std: 0.01 }
  strength: { distribution: lognormal, mean: 576.79, cov: 0.03 }
  exponent: { distribution: normal, mean: 0.3593, cov: 0.04 }
  r0: { distribution: lognormal, mean: 0.71, cov: 0.06 }
  r45: { distribution: lognormal, mean: 0.58, cov: 0.06 }
  r90: { distribution: lognormal, mean: 0.70, cov: 0.06 }
  on_punch: { distribution: lognormal, mean: 0.162, cov: 0.15 }
  on_die: { distribution: lognormal, mean: 0.162, cov: 0.15 }
  holder_force: { distribution: normal, mean: 19600, cov: 0.05 }
responses:
  thinning: max_thinning()
study: {type: reliability, failure: thinning >= 0.179, method: active-learning, target_cov: 0.1}
