# Every later version must read this file as this one does. Add a new fixture rather than change it.
title: Every key of format 1
source: Nobody (2000)
equations:
  x: x*(1 - x) - eaten*y
  y: y*(δ - β*y/x)
definitions:
  eaten: x^2/(a + x^2)
parameters: {a: 0.002, β: 8/3, δ: 0.1}
domain: {x: [0, inf], y: [-inf, 5]}
start: [{x: 0.3, y: 0.2}, {y: 1}]
vary:
  δ: [0.01, 0.25]
  a: [0.001, 0.04]
snapshots:
  δ: [0.1, 0.16]
  a: 0.005
numerics: {tolerance: 1e-7, intervals: 40, degree: 5, max_step: 0.1, max_steps: 900, max_period: 1e4, doublings: 2}
figure: {width: 120, height: 80, variables: [y, period], labels: {δ: growth rate}, log: [x], formats: [pdf]}
expect:
  count: {H: 1, HOM: 1+, UZ: 2, other: 0}
  points:
    - {type: H, at: {δ: 0.0536, x: {value: 0.4684, published: 0.47, note: rounded}}, criticality: supercritical, eigenvalues: [[0.000, 0.16], [0.000, -0.16]]}
    - {type: UZ, kind: cycle, period: {value: 100/3, tolerance: 0.02}, log_multipliers: [-800.0], multiplier: null, stable: true}
