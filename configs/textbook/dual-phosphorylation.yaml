# Nine species with three conserved totals; the second stable state lies on a branch apart from the first.
# Equilibria by 30-digit Newton, with the totals eliminated; the fold is also found by AUTO-07p.
title: Bistability from dual phosphorylation
source: after Markevich, Hoek and Kholodenko (2004)
equations:
  M: -v1 + w4
  Mp: v2 - v3 + w2 - w3
  Mpp: v4 - w1
  E: -v1 + v2 - v3 + v4
  F: -w1 + w2 - w3 + w4
  C1: v1 - v2
  C2: v3 - v4
  D1: w1 - w2
  D2: w3 - w4
definitions:
  v1: 0.02*M*E - C1
  v2: k2*C1
  v3: 0.032*Mp*E - C2
  v4: 15*C2
  w1: 0.045*Mpp*F - D1
  w2: 0.092*D1
  w3: 0.01*Mp*F - D2
  w4: 0.5*D2
parameters: {k2: 0.01}
domain: nonnegative
start: {M: 500, E: 50, F: 100}
vary:
  k2: [0.001, 0.05]
snapshots:
  k2: [0.02]
expect:
  count: {LP: 1, UZ: 3, other: 0}
  points:
    - {type: LP, at: {k2: 0.01060832532, Mp: 10.16136683, Mpp: 335.9480352, C1: 21.41190409, C2: 0.5694161661}}
    - {type: UZ, kind: equilibrium, at: {k2: 0.02000000000, Mp: 2.880378410, Mpp: 1.255751777, C1: 44.82588620, C2: 0.02963608506},
       stable: true}
    - {type: UZ, kind: equilibrium, at: {k2: 0.02000000000, Mp: 6.724187542, Mpp: 384.0667131, C1: 6.642451023, C2: 0.5753510447},
       stable: true}
    - {type: UZ, kind: equilibrium, at: {k2: 0.02000000000, Mp: 21.15680650, Mpp: 205.5583199, C1: 36.68526336, C2: 0.5405231271},
       stable: false}
