# Three genes that repress each other in a ring oscillate beyond one Hopf point.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, and by simulation.
title: The repressilator
source: Elowitz and Leibler (2000)
equations:
  m1: α/(1 + p3^2) + α0 - m1
  m2: α/(1 + p1^2) + α0 - m2
  m3: α/(1 + p2^2) + α0 - m3
  p1: β*(m1 - p1)
  p2: β*(m2 - p2)
  p3: β*(m3 - p3)
parameters: {α: 200, α0: 0.2, β: 5}
domain: nonnegative
vary:
  α: [1, 1000]
snapshots:
  α: [200]
expect:
  count: {H: 1, UZ: 2, other: 0}
  points:
    - {type: H, at: {α: 12.29871433, m1: 2.241503984, m2: 2.241503984, m3: 2.241503984, p1: 2.241503984},
       omega: 1.096376317, l1: -0.01862071, criticality: supercritical}
    - {type: UZ, kind: equilibrium, at: {α: 200.0000000, m1: 5.859782278, m2: 5.859782278, m3: 5.859782278, p1: 5.859782278}, stable: false}
    - {type: UZ, kind: cycle, at: {α: 200.0000}, period: 8.651863, stable: true}
