\ SCIP STATISTICS
\   Problem name     : linear
\   Variables        : 8 (1 binary, 2 integer, 0 implicit integer, 5 continuous)
\   Constraints      : 4
Minimize
 Obj: -1 b +2 n +1 k -4 y +1.5 x -1 low
Subject to
 cap: +2 x +0.001 y +1 k <= +10
 need: +1 x +3 b +1 low >= -3
 link: -1 y +1 n +1 pin = +2
 band_lhs: +1 x +0.5 y >= +1
 band_rhs: +1 x +0.5 y <= +6
Bounds
 0 <= b <= 1
 -2 <= k <= 7
 y free
 -1 <= x <= 4
 -inf <= low <= -2
 2.5 <= pin <= 2.5
 0 <= idle <= 3
Binaries
 b
Generals
 n k
End
