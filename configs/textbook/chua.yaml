# Twin cascades of period doublings, and a large cycle that is born in a fold and meets no Hopf point in range.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, and by simulation.
title: Chua's circuit with a cubic diode
source: Khibnik, Roose and Chua (1993)
equations:
  x: α*(y - x^3/16 + x/6)
  y: x - y + z
  z: -β*y
parameters: {α: 8, β: 14}
vary:
  α: [5, 8.6]
expect:
  count: {H: 2, PD: 8, LPC: 1, other: 0}
  points:
    - {type: H, at: {α: 6.577747211, x: 1.632993162, y: 0.000000000, z: -1.632993162},
       omega: 3.100779772, l1: -0.04713342, criticality: supercritical}
    - {type: H, at: {α: 6.577747211, x: -1.632993162, y: 0.000000000, z: 1.632993162},
       omega: 3.100779772, l1: -0.04713342, criticality: supercritical}
    - {type: PD, at: {α: 8.197849}, period: 2.308858}
    - {type: PD, at: {α: 8.197849}, period: 2.308858}
    - {type: LPC, at: {α: 7.301996}, period: 2.007934}
    - {type: PD, at: {α: 8.391764}, period: 4.660526}
    - {type: PD, at: {α: 8.391764}, period: 4.660526}
    - {type: PD, at: {α: 8.433018}, period: 9.346092}
    - {type: PD, at: {α: 8.433018}, period: 9.346092}
    - {type: PD, at: {α: 8.441769}, period: 18.70162}
    - {type: PD, at: {α: 8.441769}, period: 18.70162}
