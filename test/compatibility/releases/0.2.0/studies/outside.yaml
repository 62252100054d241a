title: An outside solver
model:
  command: ['{plan_dir}/beam.sh', '{{ load | %.6f }}']
  extract:
    sag: { regex: 'sag = (\S+)' }
variables:
  load: { distribution: normal, mean: 900, std: 90 }
responses:
  sag: output('sag')
study: { type: reliability, method: monte-carlo, failure: sag >= 9.5, samples: 6 }
