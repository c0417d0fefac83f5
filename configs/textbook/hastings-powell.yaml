# An oscillation without the top predator, and another with it that doubles its period on the way to chaos.
# A second attractor is born in a fold near the end of the range; the start lies in its basin.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, and by simulation.
title: A food chain of three species
source: Hastings and Powell (1991)
equations:
  x: x*(1 - x) - a1*x*y/(1 + b1*x)
  y: a1*x*y/(1 + b1*x) - a2*y*z/(1 + b2*y) - d1*y
  z: a2*y*z/(1 + b2*y) - d2*z
parameters: {b1: 2.448, a1: 5, a2: 0.1, b2: 2, d1: 0.4, d2: 0.01}
domain: nonnegative
start: {x: 0.785, y: 0.143, z: 10.82}
vary:
  b1: [1, 2.45]
expect:
  count: {H: 2, PD: 4, LPC: 1, other: 0}
  points:
    - {type: H, at: {b1: 1.215410713, x: 0.08861642853, y: 0.2019088928, z: 0.000000000},
       omega: 0.5736783569, l1: -0.3589344, criticality: supercritical}
    - {type: H, at: {b1: 2.113786521, x: 0.7602641588, y: 0.1250000000, z: 13.22625677},
       omega: 0.1137252959, l1: -0.7042243, criticality: supercritical}
    - {type: PD, at: {b1: 2.290883}, period: 60.76722}
    - {type: PD, at: {b1: 2.378002}, period: 136.6937}
    - {type: PD, at: {b1: 2.390795}, period: 272.8919}
    - {type: PD, at: {b1: 2.393738}, period: 546.6254}
    - {type: LPC, at: {b1: 2.4466}}
