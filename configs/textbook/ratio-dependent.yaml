# Both the equilibria and the cycles run into the origin, where the equations are 0/0; neither end is a bifurcation point.
# Equilibria by 30-digit Newton; AUTO-07p finds no fold on the cycles.
title: Ratio-dependent predation
equations:
  N: N*(1 - N) - s*N*P/(N + P)
  P: δ*P*(N/(N + P) - r)
parameters: {s: 1.5, δ: 1, r: 0.5}
domain: nonnegative
vary:
  s: [0.5, 2.2]
snapshots:
  s: [1.5]
expect:
  count: {H: 1, UZ: 2, other: 0}
  points:
    - {type: H, at: {s: 1.666666667, N: 0.1666666667, P: 0.1666666667},
       omega: 0.2041241452, l1: -0.1875000, criticality: supercritical}
    - {type: UZ, kind: equilibrium, at: {s: 1.500000000, N: 0.2500000000, P: 0.2500000000}, stable: true}
    - {type: UZ, kind: equilibrium, at: {s: 1.500000000, N: 1.000000000, P: 0.000000000}, stable: false}
