\ SCIP STATISTICS
\   Problem name     : logic
\   Variables        : 5 (1 binary, 0 integer, 0 implicit integer, 4 continuous)
\   Constraints      : 5
Maximize
 Obj: -1 b +1 y +1 z +2 x +7
Subject to
 disc: +1 y + [ +1 x^2 +2 x * z +2 z * x ] <= +9
 ind_gate: b = 0 ->  +1 x +2 z <= +1
Bounds
 0 <= b <= 1
 0 <= z <= 5
 0 <= x <= 4
Binaries
 b
SOS
 pick: S1:: x:1 y:2
 curve: S2:: x:1 y:2 z:3
End
