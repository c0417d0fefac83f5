title: Hassell–Varley predator groups, the cycle
source: Guo and Pei (2007), figure 3
equations:
  x: a*x*(1 - x/K) - c*x*y/(m*y^γ + x)
  y: y*(-D + f*x/(m*y^γ + x))
parameters: {a: 0.5, K: 1.2, c: 0.1, m: 0.3, f: 0.2, D: 0.02, γ: 0.6}
domain: nonnegative
start: {x: 1, y: 3}
vary:
  γ: [0.5, 0.95]
simulate:
  time: 1000
