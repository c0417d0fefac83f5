# A pitchfork, which is no fold; the top of the hoop lies in the domain twice and never bifurcates.
# Values in closed form: off the axis, cos φ = 1/γ.
title: A bead on a rotating hoop
source: Strogatz, Nonlinear Dynamics and Chaos
equations:
  φ: v
  v: -b*v + sin(φ)*(γ*cos(φ) - 1)
parameters: {γ: 2, b: 0.5}
domain: {φ: [-3.5, 3.5]}
vary:
  γ: [0, 4]
snapshots:
  γ: [2]
expect:
  count: {BP: 1, UZ: 5, other: 0}
  points:
    - {type: BP, at: {γ: 1.000000000, φ: 0.000000000, v: 0.000000000}}
    - {type: UZ, kind: equilibrium, at: {γ: 2.000000000, φ: -3.141592654, v: 0.000000000}, stable: false}
    - {type: UZ, kind: equilibrium, at: {γ: 2.000000000, φ: -1.047197551, v: 0.000000000}, stable: true}
    - {type: UZ, kind: equilibrium, at: {γ: 2.000000000, φ: 0.000000000, v: 0.000000000}, stable: false}
    - {type: UZ, kind: equilibrium, at: {γ: 2.000000000, φ: 1.047197551, v: 0.000000000}, stable: true}
    - {type: UZ, kind: equilibrium, at: {γ: 2.000000000, φ: 3.141592654, v: 0.000000000}, stable: false}
