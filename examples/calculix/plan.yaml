# How often does a spring strip bend too far? CalculiX (Debian's calculix-ccx) solves each sample.
#   numpress study run examples/calculix/plan.yaml
# This plan runs a program: ccx.
title: Deflection of a spring strip
model:
  command: [ccx, -i, strip]
  env: {OMP_NUM_THREADS: 1}
  templates:
    strip.inp: strip.template.inp
  extract:
    # The line of node 11 in the table of displacements: its number, then x, y and z.
    tip_z: {file: strip.dat, regex: '^\s*11\s+\S+\s+\S+\s+(\S+)'}
  noise: 1e-6 # CalculiX prints seven digits
variables:
  thickness: {distribution: lognormal, mean: 2, cov: 0.02}
  modulus: {distribution: lognormal, mean: 210000, cov: 0.03}
  force: {distribution: lognormal, mean: 10, cov: 0.1}
  length: 100
  width: 10
responses:
  deflection: -output('tip_z')
  beam_theory: 4 * force * length^3 / (modulus * width * thickness^3)
study:
  type: reliability
  method: monte-carlo
  failure: deflection >= 2.8
  samples: 200
run: {timeout: 60}
