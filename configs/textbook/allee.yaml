# The cycles of a supercritical Hopf point end in a loop through the two states without predators.
# Equilibria by 30-digit Newton; the loop is the limit of long cycles in AUTO-07p.
title: Predators on prey with an Allee effect
equations:
  x: x*(x - l)*(1 - x) - x*y
  y: c*y*(x - m)
parameters: {m: 0.7, l: 0.2, c: 1}
domain: nonnegative
vary:
  m: [0.1, 1.2]
expect:
  count: {BP: 2, H: 1, HET: 1, other: 0}
  points:
    - {type: BP, at: {m: 0.2000000000, x: 0.2000000000, y: 0.000000000}}
    - {type: BP, at: {m: 1.000000000, x: 1.000000000, y: 0.000000000}}
    - {type: H, at: {m: 0.6000000000, x: 0.6000000000, y: 0.1600000000},
       omega: 0.3098386677, l1: -0.7894737, criticality: supercritical}
    - {type: HET, at: {m: 0.538416}}
