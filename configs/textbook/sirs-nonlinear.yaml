# Stable cycles end beside a repelling homoclinic loop, so they fold first, exponentially close to it.
# Equilibria by 30-digit Newton; cycles by AUTO-07p, the fold where Liouville's formula gives a multiplier of 1.
title: An epidemic with quadratic incidence
source: after Liu, Levin and Iwasa (1986)
equations:
  S: -β*S*I^2 + δ*R
  I: β*S*I^2 - I
  R: I - δ*R
parameters: {β: 50, δ: 0.1}
domain: nonnegative
start: {S: 0.9, I: 0.1, R: 0}
vary:
  β: [10, 160]
expect:
  count: {H: 1, LP: 1, LPC: 1, HOM: 1, other: 0}
  points:
    - {type: H, at: {β: 132.0111111, S: 0.09174311927, I: 0.08256880734},
       omega: 0.9433981132, criticality: supercritical}
    - {type: LP, at: {β: 44.00000000, S: 0.5000000000, I: 0.04545454545}}
    - {type: LPC, at: {β: 117.6962}, period: 55.1}
    - {type: HOM, at: {β: 117.6962}}
