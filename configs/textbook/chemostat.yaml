# Washout coexists with a working reactor between a transcritical point and a fold.
# Values in closed form: D = μ(S), with the fold at S = √2 and the branch point at S = Sin.
title: Substrate inhibition in a chemostat
source: after Andrews (1968)
equations:
  S: D*(Sin - S) - μ*X/0.5
  X: (μ - D)*X
definitions:
  μ: S/(1 + S + S^2/2)
parameters: {D: 0.2, Sin: 10}
domain: nonnegative
vary:
  D: [0.01, 0.6]
snapshots:
  D: [0.3]
expect:
  count: {BP: 1, LP: 1, UZ: 3, other: 0}
  points:
    - {type: BP, at: {D: 0.1639344262, S: 10.00000000, X: 0.000000000}}
    - {type: LP, at: {D: 0.4142135624, S: 1.414213562, X: 4.292893219}}
    - {type: UZ, kind: equilibrium, at: {D: 0.3000000000, S: 0.4774118791, X: 4.761294060}, stable: true}
    - {type: UZ, kind: equilibrium, at: {D: 0.3000000000, S: 4.189254788, X: 2.905372606}, stable: false}
    - {type: UZ, kind: equilibrium, at: {D: 0.3000000000, S: 10.00000000, X: 0.000000000}, stable: true}
