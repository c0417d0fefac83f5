title: Holling III, stable coexistence
source: Ma and Lin (2007), figure 2(a, b)
equations:
  x: x*(1 - x) - x^2*y/(a + x^2)
  y: y*(δ - β*y/x)
parameters: {a: 0.002, β: 1.6, δ: 1.5}
domain: nonnegative
start: [{x: 0.3, y: 0.2}, {x: 0.05, y: 0.03}, {x: 0.3, y: 0.05}, {x: 0.1, y: 0.2}]
simulate:
  time: 30
