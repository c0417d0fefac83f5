# Inside the cycle an orbit winds in to the equilibrium; outside, one winds away from it.
title: Constant prey harvest, an unstable cycle
source: Lu and Wen (2019), figure 1(b)
equations:
  u: u*(1 - u/k) - u*v/(a + u) - h0
  v: v*(b*u/(a + u) - c)
parameters: {a: 1.9, b: 2.3, c: 0.5, k: 1.5, h0: 0.14}
domain: nonnegative
start: [{u: 0.85, v: 0.93}, {u: 0.74, v: 0.93}]
vary:
  h0: [0, 0.4]
simulate:
  time: 150
