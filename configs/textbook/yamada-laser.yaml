# Pulses are born in a homoclinic loop below the lasing threshold and die in a fold of cycles.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, the loop as their limit.
title: A laser with a saturable absorber
equations:
  G: γ*(A - G - G*I)
  Q: γ*(B - Q - a*Q*I)
  I: (G - Q - 1)*I
parameters: {A: 7, B: 5.8, a: 1.8, γ: 0.07}
domain: nonnegative
vary:
  A: [5, 12]
snapshots:
  A: [7.5]
expect:
  count: {BP: 1, H: 1, LP: 1, LPC: 1, HOM: 1, UZ: 2, other: 0}
  points:
    - {type: BP, at: {A: 6.800000000, G: 6.800000000, Q: 5.800000000, I: 0.000000000}}
    - {type: H, at: {A: 6.779068631, G: 2.263111847, Q: 1.263111847, I: 1.995463366},
       omega: 0.2567736174, l1: 0.0003978899, criticality: subcritical}
    - {type: LP, at: {A: 6.060073248, G: 3.692582404, Q: 2.692582404, I: 0.6411477349}}
    - {type: LPC, at: {A: 6.789172}, period: 31.12046}
    - {type: HOM, at: {A: 6.743321}}
    - {type: UZ, kind: equilibrium, at: {A: 7.500000000, G: 1.943871755, Q: 0.9438717554, I: 2.858279220}, stable: true}
    - {type: UZ, kind: equilibrium, at: {A: 7.500000000, G: 7.500000000, Q: 5.800000000, I: 0.000000000}, stable: false}
