# One smooth fold; the other turning point, at η2 = 0.9, is a corner of abs and gets no label.
# Equilibria by 30-digit Newton.
title: Two-box ocean circulation
source: after Stommel (1961)
equations:
  T: η1 - T*(1 + abs(T - S))
  S: η2 - S*(η3 + abs(T - S))
parameters: {η2: 1, η1: 3, η3: 0.3}
vary:
  η2: [0.2, 2]
snapshots:
  η2: [1]
expect:
  count: {LP: 1, UZ: 3, other: 0}
  points:
    - {type: LP, at: {η2: 1.220115317, T: 2.155268505, S: 1.763330567}}
    - {type: UZ, kind: equilibrium, at: {η2: 1.000000000, T: 1.703514363, S: 0.9424490821}, stable: true}
    - {type: UZ, kind: equilibrium, at: {η2: 1.000000000, T: 2.825145206, S: 2.763252885}, stable: false}
    - {type: UZ, kind: equilibrium, at: {η2: 1.000000000, T: 2.877897691, S: 2.920325297}, stable: true}
