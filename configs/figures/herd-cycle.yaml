title: Herd defence, the stable cycle
source: Li (2018), figure 1
equations:
  x: x*(1 - x) - x^(1/3)*y
  y: -s*y + c*x^(1/3)*y
parameters: {c: 1, s: 0.734}
domain: nonnegative
start: [{x: 0.63, y: 0.32}, {x: 0.44, y: 0.32}]
vary:
  s: [0.5, 1.2]
simulate:
  time: 250
  view: {x: [0.1, 0.75], y: [0.15, 0.45]}
