# Stable cycles between two supercritical Hopf points.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, and by simulation.
title: Glycolytic oscillations
source: Sel'kov (1968), as given by Strogatz
equations:
  x: -x + a*y + x^2*y
  y: b - a*y - x^2*y
parameters: {b: 0.6, a: 0.08}
domain: nonnegative
vary:
  b: [0.1, 1.2]
snapshots:
  b: [0.6]
expect:
  count: {H: 2, UZ: 2, other: 0}
  points:
    - {type: H, at: {b: 0.3464101615, x: 0.3464101615, y: 1.732050808},
       omega: 0.4472135955, l1: -0.4714286, criticality: supercritical}
    - {type: H, at: {b: 0.8485281374, x: 0.8485281374, y: 1.060660172},
       omega: 0.8944271910, l1: -0.2538462, criticality: supercritical}
    - {type: UZ, kind: equilibrium, at: {b: 0.6000000000, x: 0.6000000000, y: 1.363636364}, stable: false}
    - {type: UZ, kind: cycle, at: {b: 0.6000000}, period: 9.622608, stable: true}
