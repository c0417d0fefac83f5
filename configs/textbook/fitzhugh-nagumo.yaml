# Two subcritical Hopf points, each with a canard explosion in which the cycles fold.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, the first fold from the second by the symmetry I → 1.75 - I.
title: The FitzHugh–Nagumo neuron
source: after FitzHugh (1961)
equations:
  v: v - v^3/3 - w + I
  w: 0.08*(v + 0.7 - 0.8*w)
parameters: {I: 0.5}
vary:
  I: [0, 2]
snapshots:
  I: [0.5]
expect:
  count: {H: 2, LPC: 2, UZ: 2, other: 0}
  points:
    - {type: H, at: {I: 0.3312813375, v: -0.9674709298, w: -0.3343386622},
       omega: 0.2755068057, l1: 0.2677846, criticality: subcritical}
    - {type: H, at: {I: 1.418718663, v: 0.9674709298, w: 2.084338662},
       omega: 0.2755068057, l1: 0.2677846, criticality: subcritical}
    - {type: LPC, at: {I: 0.3241785}}
    - {type: LPC, at: {I: 1.425821}}
    - {type: UZ, kind: equilibrium, at: {I: 0.5000000000, v: -0.8048477470, w: -0.1310596838}, stable: false}
    - {type: UZ, kind: cycle, at: {I: 0.5000000}, period: 39.47441, stable: true}
