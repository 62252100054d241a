# How often does the aluminium square cup thin by 21.4 % or more? About once in 10,000 parts, which plain sampling would
# need a million runs to measure. A surrogate that learns near the limit takes a few dozen.
#
#   numpress study run plan.yaml
title: Rare thinning of the aluminium square cup
model:
  deck: ../square-cup/cup.xml
  set:
    //MATERIAL[@ID='metal']//THICKNESS: thickness
    //YIELD_FUNCTION/@C: strength
    //YIELD_FUNCTION/@EXP: exponent
    //FRICTION/@COEFF: friction
    //FORCE/SET[@ELEMENTS_SET_ID='holder']: -holder_force / 4
# This scatter is illustrative, not measured.
variables:
  thickness: { distribution: normal, mean: 0.81, std: 0.01 }
  strength: { distribution: lognormal, mean: 576.79, cov: 0.03 }
  exponent: { distribution: normal, mean: 0.3593, cov: 0.04 }
  friction: { distribution: lognormal, mean: 0.162, cov: 0.15 }
  holder_force: { distribution: normal, mean: 19600, cov: 0.05 }
responses:
  thinning: max_thinning()
study:
  type: reliability
  method: active-learning
  failure: thinning >= 0.214
  target_cov: 0.1
