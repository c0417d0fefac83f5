# The top predator invades a cycle of the other two species at a branch point of cycles; a cascade lies apart from it.
# Equilibria by 30-digit Newton; cycles by AUTO-07p; the invasion is where d is the mean of 0.1 y/(1 + 2 y) on a simulated cycle.
title: A top predator invades a cycle
equations:
  x: x*(1 - x) - 5*x*y/(1 + 3*x)
  y: 5*x*y/(1 + 3*x) - 0.1*y*z/(1 + 2*y) - 0.25*y
  z: 0.1*y*z/(1 + 2*y) - d*z
parameters: {d: 0.014}
domain: nonnegative
vary:
  d: [0.01, 0.02]
expect:
  count: {BP: 1, H: 2, LP: 1, PD: 4, BPC: 1, other: 0}
  points:
    - {type: BP, at: {d: 0.01534772182, x: 0.05882352941, y: 0.2214532872, z: 0.000000000}}
    - {type: H, at: {d: 0.01417905974, x: 0.6718370796, y: 0.1979157949, z: 12.05954926},
       omega: 0.1383446959, l1: -2.575032, criticality: supercritical}
    - {type: H, at: {d: 0.01609848488, x: 0.5540763908, y: 0.2374301682, z: 11.66061299},
       omega: 0.3358052949, l1: 3.134977, criticality: subcritical}
    - {type: LP, at: {d: 0.01739130435, x: 0.3333333333, y: 0.2666666667, z: 8.944444444}}
    - {type: PD, at: {d: 0.01373657}, period: 46.86189}
    - {type: PD, at: {d: 0.01348128}, period: 83.51883}
    - {type: PD, at: {d: 0.01343399}, period: 172.0091}
    - {type: PD, at: {d: 0.01342786}, period: 342.0225}
    - {type: BPC, at: {d: 0.01050855}, period: 30.01274}
