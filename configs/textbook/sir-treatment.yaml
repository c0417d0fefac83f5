# A backward bifurcation: the disease persists down to a fold far below the threshold of invasion.
# Equilibria by 30-digit Newton; the threshold in closed form.
title: An epidemic with saturated treatment
equations:
  S: A - d*S - β*S*I/(1 + k*I)
  I: β*S*I/(1 + k*I) - (d + γ + ε)*I - r*I/(1 + α*I)
parameters: {β: 0.01, A: 16, d: 0.1, k: 0.01, γ: 0.01, ε: 0.02, r: 6, α: 1}
domain: nonnegative
vary:
  β: [0.001, 0.05]
snapshots:
  β: [0.02]
expect:
  count: {BP: 1, LP: 1, UZ: 3, other: 0}
  points:
    - {type: BP, at: {β: 0.03831250000, S: 160.0000000, I: 0.000000000}}
    - {type: LP, at: {β: 0.006438010038, S: 72.64802916, I: 22.96579888}}
    - {type: UZ, kind: equilibrium, at: {β: 0.02000000000, S: 18.23144198, I: 63.61320065}, stable: true}
    - {type: UZ, kind: equilibrium, at: {β: 0.02000000000, S: 120.1350439, I: 1.687165655}, stable: false}
    - {type: UZ, kind: equilibrium, at: {β: 0.02000000000, S: 160.0000000, I: 0.000000000}, stable: true}
