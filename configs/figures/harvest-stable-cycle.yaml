# One orbit winds in towards the cycle and one winds out. Near it they gain only 0.6% a turn, so neither arrives in this time.
title: Constant prey harvest, a stable cycle
source: Lu and Wen (2019), figure 1(a)
equations:
  u: u*(1 - u/k) - u*v/(a + u) - h0
  v: v*(b*u/(a + u) - c)
parameters: {a: 1.8, b: 3.2, c: 1.2, k: 3.6, h0: 0.066}
domain: nonnegative
start: [{u: 1.75, v: 1.84}, {u: 1.14, v: 1.84}]
vary:
  h0: [0, 1]
simulate:
  time: 250
  view: {u: [0.5, 1.85], v: [0.8, 3.1]}
