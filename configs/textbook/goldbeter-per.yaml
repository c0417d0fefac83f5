# A rhythm of about a day on a branch of stable cycles between two Hopf points.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, and by simulation.
title: The circadian PER oscillator
source: Goldbeter (1995)
equations:
  M: vs/(1 + PN^4) - 0.65*M/(0.5 + M)
  P0: 0.38*M - r1 + r2
  P1: r1 - r2 - r3 + r4
  P2: r3 - r4 - 1.9*P2 + 1.3*PN - vd*P2/(0.2 + P2)
  PN: 1.9*P2 - 1.3*PN
definitions:
  r1: 3.2*P0/(2 + P0)
  r2: 1.58*P1/(2 + P1)
  r3: 5*P1/(2 + P1)
  r4: 2.5*P2/(2 + P2)
parameters: {vd: 0.95, vs: 0.76}
domain: nonnegative
vary:
  vd: [0.2, 3]
snapshots:
  vd: [0.95]
expect:
  count: {H: 2, UZ: 2, other: 0}
  points:
    - {type: H, at: {vd: 0.4007520136, M: 0.8106674116, P0: 0.4638574271, P1: 0.4579838111, P2: 0.6646363386},
       omega: 0.3267148566, l1: -0.1282522, criticality: supercritical}
    - {type: H, at: {vd: 2.697811358, M: 5.070250590, P0: 10.63471527, P1: 1.885710336, P2: 0.4997159675},
       omega: 0.09129058477, l1: -0.0003318433, criticality: supercritical}
    - {type: UZ, kind: equilibrium, at: {vd: 0.9500000000, M: 1.851476300, P0: 1.049557782, P1: 0.6729239385, P2: 0.5709818465},
       stable: false}
    - {type: UZ, kind: cycle, at: {vd: 0.9500000}, period: 23.66278, stable: true}
