# A barely subcritical Hopf point, with its fold of cycles a thousandth of the parameter away.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, and by simulation.
title: The chlorine dioxide–iodine–malonic acid reaction
source: Lengyel, Rábai and Epstein (1990)
equations:
  x: a - x - 4*x*y/(1 + x^2)
  y: b*x*(1 - y/(1 + x^2))
parameters: {b: 2, a: 20}
domain: nonnegative
vary:
  b: [0.5, 15]
snapshots:
  b: [5]
expect:
  count: {H: 1, LPC: 1, UZ: 2, other: 0}
  points:
    - {type: H, at: {b: 10.75000000, x: 4.000000000, y: 17.00000000},
       omega: 3.556270353, l1: 0.0003604383, criticality: subcritical}
    - {type: LPC, at: {b: 10.75971}, period: 1.759827}
    - {type: UZ, kind: equilibrium, at: {b: 5.000000000, x: 4.000000000, y: 17.00000000}, stable: false}
    - {type: UZ, kind: cycle, at: {b: 5.000000}, period: 2.892327, stable: true}
