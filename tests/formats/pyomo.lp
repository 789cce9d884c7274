\* Source Pyomo model name=unknown *\

max 
gain:
+7 ONE_VAR_CONSTANT
+2 x(1)
-1 y
+1 n
+ [
+2 x(1) * y
-6 y ^ 2
] / 2

s.t.

r_l_band_:
+1 x(1)
+0.5 y
>= 1

r_u_band_:
+1 x(1)
+0.5 y
<= 6

c_e_link_:
+1 x(2)
-1 n
+3 b
= 2

c_u_disc_:
+1 y
+ [
+1 x(1) ^ 2
+4 x(1) * x(2)
]
<= 9

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   -1 <= x(1) <= 4
   -1 <= x(2) <= 4
   -inf <= y <= +inf
   0 <= n <= +inf
   0 <= b <= 1
general
  n
binary
  b
SOS

pick: S1::
  x(1):1
  x(2):2

end
