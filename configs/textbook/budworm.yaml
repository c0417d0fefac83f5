# Hysteresis between two folds, and a branch point in the corner of the range and the domain.
# Equilibria by 30-digit Newton; the branch point in closed form.
title: Spruce budworm outbreaks
source: Ludwig, Jones and Holling (1978)
equations:
  N: r*N*(1 - N/K) - N^2/(1 + N^2)
parameters: {r: 0.5, K: 10}
domain: nonnegative
vary:
  r: [0, 1]
snapshots:
  r: [0.5]
expect:
  count: {BP: 1, LP: 2, UZ: 4, other: 0}
  points:
    - {type: BP, at: {r: 0.000000000, N: 0.000000000}}
    - {type: LP, at: {r: 0.3839707316, N: 4.781283796}}
    - {type: LP, at: {r: 0.5595250124, N: 1.137805202}}
    - {type: UZ, kind: equilibrium, at: {r: 0.5000000000, N: 0.000000000}, stable: false}
    - {type: UZ, kind: equilibrium, at: {r: 0.5000000000, N: 0.6833752096}, stable: true}
    - {type: UZ, kind: equilibrium, at: {r: 0.5000000000, N: 2.000000000}, stable: false}
    - {type: UZ, kind: equilibrium, at: {r: 0.5000000000, N: 7.316624790}, stable: true}
