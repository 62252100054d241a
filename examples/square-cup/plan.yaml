# How often does the NUMISHEET'93 aluminium square cup thin too much?
#
#   numpress study check plan.yaml    # validates this plan and estimates its cost
#   numpress study run plan.yaml      # runs it, or goes on where it was stopped
#
# Every key is described in docs/plan-reference.md of the numpress package.
title: Thinning risk of the aluminium square cup

model:
  # A quarter of the cup, drawn 15 mm deep, in mm, g, ms, N and MPa. Paths are relative to this plan.
  deck: cup.xml
  # Refines the mesh where the part needs it, and answers for a converged one. See docs/mesh.md for check and fixed.
  mesh: auto
  # Before each run, every match of an XPath in the deck is set to the value of a formula.
  set:
    //MATERIAL[@ID='metal']//THICKNESS: thickness
    //YIELD_FUNCTION/@C: strength
    //YIELD_FUNCTION/@EXP: exponent
    //FRICTION/@COEFF: friction
    //FORCE/SET[@ELEMENTS_SET_ID='holder']: -holder_force / 4 # the quarter's share, downwards

# This scatter is illustrative, not measured: put in that of your own coils and presses.
# Distributions: normal, lognormal, gumbel, weibull, exponential, gamma, uniform, beta. cov is std / mean.
variables:
  thickness: { distribution: normal, mean: 0.81, std: 0.01 }
  strength: { distribution: lognormal, mean: 576.79, cov: 0.03 }
  exponent: { distribution: normal, mean: 0.3593, cov: 0.04 }
  friction: { distribution: lognormal, mean: 0.162, cov: 0.15 }
  holder_force: { distribution: normal, mean: 19600, cov: 0.05 }

# Variables are independent unless they are paired here.
# correlations:
#   - [strength, exponent, 0.5]

# Formulas of the variables and of each run's results.
responses:
  thinning: max_thinning() # 0.2 is 20 %
  draw_in: -displacement_x(75, 0, 0) # of the middle of the blank's edge, in mm

# type: evaluate makes one run at the means. type: sample gives quantiles, Cp and Cpk.
study:
  type: reliability
  method: monte-carlo
  failure: thinning >= 0.21
  samples: 48 # raise it for a narrower interval: finished runs are reused
  seed: 1

run:
  timeout: 600 # seconds for one run
