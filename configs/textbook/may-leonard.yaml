# At α + β = 2 a degenerate Hopf point bears a family of closed orbits that ends in a loop through three saddles.
# Values in closed form.
title: Three competitors in a ring
source: May and Leonard (1975)
equations:
  x: x*(1 - x - α*y - β*z)
  y: y*(1 - y - α*z - β*x)
  z: z*(1 - z - α*x - β*y)
parameters: {α: 1.1, β: 0.8}
domain: nonnegative
vary:
  α: [0.5, 1.5]
expect:
  count: {BP: 3, H: 1, HET: 1, other: 0}
  points:
    - {type: BP, at: {α: 1.000000000, x: 1.000000000, y: 0.000000000, z: 0.000000000}}
    - {type: BP, at: {α: 1.000000000, x: 0.000000000, y: 1.000000000, z: 0.000000000}}
    - {type: BP, at: {α: 1.000000000, x: 0.000000000, y: 0.000000000, z: 1.000000000}}
    - {type: H, at: {α: 1.200000000, x: 0.3333333333, y: 0.3333333333, z: 0.3333333333},
       omega: 0.1154700538, criticality: degenerate}
    - {type: HET, at: {α: 1.200000}}
