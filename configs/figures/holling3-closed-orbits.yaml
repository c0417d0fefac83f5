# The paper reports a stable cycle here. With a = 0 the equilibrium is a centre: every orbit near it closes, and none attracts.
title: Holling III, the centre at a = 0
source: Ma and Lin (2007), figure 2(c–e)
equations:
  x: x*(1 - x) - x^2*y/(a + x^2)
  y: y*(δ - β*y/x)
parameters: {a: 0, β: 0.1, δ: 1/19}
domain: nonnegative
start: {x: 0.6, y: 0.25}
vary:
  δ: [0.02, 0.09]
simulate:
  time: 300
  view: {x: [0.26, 0.72], y: [0.185, 0.275]}
