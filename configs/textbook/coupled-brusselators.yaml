# Twin unequal states start to oscillate and double their period; the synchronous cycle gains stability in a pitchfork.
# Equilibria by 30-digit Newton; cycles by AUTO-07p on two meshes, and by simulation.
title: Two coupled Brusselators
source: Schreiber and Marek (1982)
equations:
  x1: 2 - (B + 1)*x1 + x1^2*y1 + D*(x2 - x1)
  y1: B*x1 - x1^2*y1 + 10*D*(y2 - y1)
  x2: 2 - (B + 1)*x2 + x2^2*y2 + D*(x1 - x2)
  y2: B*x2 - x2^2*y2 + 10*D*(y1 - y2)
parameters: {D: 0.5, B: 5.9}
domain: nonnegative
vary:
  D: [0.8, 1.185]
expect:
  count: {H: 2, PD: 2, BPC: 1, other: 0}
  points:
    - {type: H, at: {D: 0.9541618245, x1: 3.106962731, y1: 2.232466656, x2: 0.8930372685, y2: 2.569873353},
       omega: 2.205267295, l1: -0.1168370, criticality: supercritical}
    - {type: H, at: {D: 0.9541618245, x1: 0.8930372685, y1: 2.569873353, x2: 3.106962731, y2: 2.232466656},
       omega: 2.205267295, l1: -0.1168370, criticality: supercritical}
    - {type: PD, at: {D: 1.172010}, period: 4.051462}
    - {type: PD, at: {D: 1.172010}, period: 4.051462}
    - {type: BPC, at: {D: 1.121972}, period: 4.986525}
