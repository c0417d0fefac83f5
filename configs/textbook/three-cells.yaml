# Symmetry makes two eigenvalues vanish together at p = 0.3; with six equal folds there are 27 equilibria in the end.
# Branch points in closed form; folds by 30-digit Newton; equilibria counted by Newton from many starts.
title: Three coupled cubic cells
equations:
  a: p*a - a^3 + 0.1*(b + c - 2*a)
  b: p*b - b^3 + 0.1*(a + c - 2*b)
  c: p*c - c^3 + 0.1*(a + b - 2*c)
parameters: {p: 0}
vary:
  p: [-0.5, 1]
expect:
  count: {BP: 2, LP: 6, other: 0}
  points:
    - {type: BP, at: {p: 0.000000000, a: 0.000000000, b: 0.000000000, c: 0.000000000}}
    - {type: BP, at: {p: 0.3000000000, a: 0.000000000, b: 0.000000000, c: 0.000000000}}
    - {type: LP, at: {p: 0.7403669475, a: 0.7641393865, b: 0.7641393865, c: -0.4314173986}}
    - {type: LP, at: {p: 0.7403669475, a: 0.7641393865, b: -0.4314173986, c: 0.7641393865}}
    - {type: LP, at: {p: 0.7403669475, a: -0.4314173986, b: 0.7641393865, c: 0.7641393865}}
    - {type: LP, at: {p: 0.7403669475, a: -0.7641393865, b: -0.7641393865, c: 0.4314173986}}
    - {type: LP, at: {p: 0.7403669475, a: -0.7641393865, b: 0.4314173986, c: -0.7641393865}}
    - {type: LP, at: {p: 0.7403669475, a: 0.4314173986, b: -0.7641393865, c: -0.7641393865}}
