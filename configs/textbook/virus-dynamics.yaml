# A threshold of infection at a parameter near 1e-8, with variables near 1e6.
# Values in closed form: the threshold is β = a u d/(k λ).
title: Virus dynamics in cells per millilitre
source: after Nowak and May, Virus Dynamics (2000)
equations:
  T: λ - d*T - β*T*V
  I: β*T*V - a*I
  V: k*I - u*V
parameters: {β: 2e-7, λ: 1e5, d: 0.1, a: 0.5, k: 100, u: 5}
domain: nonnegative
vary:
  β: [1e-9, 1e-6]
snapshots:
  β: [2e-7]
expect:
  count: {BP: 1, UZ: 2, other: 0}
  points:
    - {type: BP, at: {β: 2.500000000e-8, T: 1000000.000, I: 0.000000000, V: 0.000000000}}
    - {type: UZ, kind: equilibrium, at: {β: 2.000000000e-7, T: 125000.0000, I: 175000.0000, V: 3500000.000}, stable: true}
    - {type: UZ, kind: equilibrium, at: {β: 2.000000000e-7, T: 1000000.000, I: 0.000000000, V: 0.000000000}, stable: false}
