# Firing starts at zero frequency, in a loop through a fold, and stops at a fold of cycles.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, whose period grows as the inverse root of the distance to the fold.
title: Morris–Lecar neuron, SNIC regime
source: Ermentrout and Terman, Mathematical Foundations of Neuroscience (2010)
equations:
  V: (I - 2*(V + 60) - 8*n*(V + 84) - 4*(1 + tanh((V + 1.2)/18))/2*(V - 120))/20
  n: phi*((1 + tanh((V - 12)/17.4))/2 - n)*cosh((V - 12)/34.8)
parameters: {I: 50, phi: 0.067}
domain: {V: [-100, 100], n: [0, 1]}
vary:
  I: [-20, 150]
snapshots:
  I: [45]
expect:
  count: {H: 1, LP: 2, LPC: 1, SNIC: 1, UZ: 2, other: 0}
  points:
    - {type: H, at: {I: 97.64616392, V: 8.334122715, n: 0.3961901147},
       omega: 0.2527480806, l1: 0.0005317043, criticality: subcritical}
    - {type: LP, at: {I: -9.949039323, V: -4.048517788, n: 0.1365014222}}
    - {type: LP, at: {I: 39.96315309, V: -29.38977741, n: 0.008514399138}}
    - {type: LPC, at: {I: 115.9487}, period: 37.03585}
    - {type: SNIC, at: {I: 39.96315}}
    - {type: UZ, kind: equilibrium, at: {I: 45.00000000, V: 5.089554973, n: 0.3112452595}, stable: false}
    - {type: UZ, kind: cycle, at: {I: 45.00000}, period: 99.19209, stable: true}
