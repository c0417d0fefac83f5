# The paper starts from 16 points in (0.1, 1) × (7, 14) without listing them. Here they form a grid.
title: Hassell–Varley predator groups, 16 orbits
source: Guo and Pei (2007), figure 2
equations:
  x: a*x*(1 - x/K) - c*x*y/(m*y^γ + x)
  y: y*(-D + f*x/(m*y^γ + x))
parameters: {a: 0.5, K: 1.2, c: 0.1, m: 0.3, f: 0.2, D: 0.02, γ: 0.9}
domain: nonnegative
simulate:
  time: 300
  range: {x: [0.1, 1, 4], y: [7, 14, 4]}
  view: {x: [0, 1.1], y: [6, 16]}
