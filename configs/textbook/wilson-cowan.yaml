# Cycles that meet no Hopf point: both ends of their branch are loops through folds.
# Equilibria by 30-digit Newton; cycles by simulation and AUTO-07p, whose period grows as the inverse root of the distance to each fold.
title: Excitatory and inhibitory populations
source: after Wilson and Cowan (1972)
equations:
  E: -E + 1/(1 + exp(-(P + 10*E - 10*I)))
  I: -I + 1/(1 + exp(-(Q + 10*E + 2*I)))
parameters: {P: 0, Q: -6}
domain: {E: [0, 1], I: [0, 1]}
vary:
  P: [-8, 8]
expect:
  count: {LP: 4, SNIC: 2, other: 0}
  points:
    - {type: LP, at: {P: -3.324138829, E: 0.2944766125, I: 0.04943676315}}
    - {type: LP, at: {P: -3.108633166, E: 0.1254335362, I: 0.008765446381}}
    - {type: LP, at: {P: 3.108633166, E: 0.8745664638, I: 0.9912345536}}
    - {type: LP, at: {P: 3.324138829, E: 0.7055233875, I: 0.9505632369}}
    - {type: SNIC, at: {P: -3.108633}}
    - {type: SNIC, at: {P: 3.108633}}
