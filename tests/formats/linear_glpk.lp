\* Problem: linear *\

Minimize
 cost: + 1.5 x - 4 y + 2 n - b + k - low + 0 idle

Subject To
 cap: + 2 x + 0.001 y + k <= 10
 need: + x + 3 b + low >= -3
 link: - y + n + pin = 2
 band: + x + 0.5 y - ~r_4 = 1

Bounds
 0 <= ~r_4 <= 5
 -1 <= x <= 4
 y free
 0 <= b <= 1
 -2 <= k <= 7
 -Inf <= low <= -2
 pin = 2.5
 0 <= idle <= 3

Generals
 n
 b
 k

End
