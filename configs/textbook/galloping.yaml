# Two folds of cycles give hysteresis, with all multipliers close to 1 because the damping is weak.
# The Hopf point by 30-digit Newton; the folds by averaging, which is good to order n²; the snapshots by AUTO-07p on two meshes.
title: A square prism galloping in the wind
source: after Parkinson and Smith (1964)
equations:
  y: v
  v: -y + n*((A*U - 2*β/n)*v - B*v^3/U + C*v^5/U^3 - D*v^7/U^5)
parameters: {U: 5, n: 4.3e-4, β: 0.002, A: 2.69, B: 168, C: 6270, D: 59900}
vary:
  U: [2, 10]
snapshots:
  U: [5.5]
expect:
  count: {H: 1, LPC: 2, UZ: 4, other: 0}
  points:
    - {type: H, at: {U: 3.458113599, y: 0.000000000, v: 0.000000000},
       omega: 1.000000000, l1: -0.01566750, criticality: supercritical}
    - {type: LPC, at: {U: 4.27927}}
    - {type: LPC, at: {U: 6.34675}}
    - {type: UZ, kind: equilibrium, at: {U: 5.500000000, y: 0.000000000, v: 0.000000000}, stable: false}
    - {type: UZ, kind: cycle, at: {U: 5.500000}, period: 6.283187, stable: true}
    - {type: UZ, kind: cycle, at: {U: 5.500000}, period: 6.283186, stable: false}
    - {type: UZ, kind: cycle, at: {U: 5.500000}, period: 6.283192, stable: true}
