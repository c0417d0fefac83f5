# Cycles from a subcritical Hopf point fold and end in a homoclinic loop; at I = 38 three attractors coexist.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, the loop as their limit.
title: Morris–Lecar neuron, homoclinic regime
source: Ermentrout and Terman, Mathematical Foundations of Neuroscience (2010)
equations:
  V: (I - 2*(V + 60) - 8*n*(V + 84) - 4*(1 + tanh((V + 1.2)/18))/2*(V - 120))/20
  n: phi*((1 + tanh((V - 12)/17.4))/2 - n)*cosh((V - 12)/34.8)
parameters: {I: 50, phi: 0.23}
domain: {V: [-100, 100], n: [0, 1]}
vary:
  I: [-20, 150]
snapshots:
  I: [38]
expect:
  count: {H: 1, LP: 2, LPC: 1, HOM: 1, UZ: 5, other: 0}
  points:
    - {type: H, at: {I: 36.31621750, V: 4.410755717, n: 0.2947703472},
       omega: 0.3788608047, l1: 0.0003765569, criticality: subcritical}
    - {type: LP, at: {I: -9.949039323, V: -4.048517788, n: 0.1365014222}}
    - {type: LP, at: {I: 39.96315309, V: -29.38977741, n: 0.008514399138}}
    - {type: LPC, at: {I: 40.59335}, period: 21.11006}
    - {type: HOM, at: {I: 35.00673}}
    - {type: UZ, kind: equilibrium, at: {I: 38.00000000, V: -34.45967818, n: 0.004772063915}, stable: true}
    - {type: UZ, kind: equilibrium, at: {I: 38.00000000, V: -24.83382102, n: 0.01429041794}, stable: false}
    - {type: UZ, kind: equilibrium, at: {I: 38.00000000, V: 4.547519477, n: 0.2980487368}, stable: true}
    - {type: UZ, kind: cycle, at: {I: 38.00000}, period: 17.35696, stable: false}
    - {type: UZ, kind: cycle, at: {I: 38.00000}, period: 29.91783, stable: true}
