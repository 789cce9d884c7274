\ forms that people type
max: 2x + 3 * y[1,2] - 4 + [ x^2 - 2 x*z ]/2
such that
 -5 <= x - z + 1 <= 5
 gate: b = 1 -> x + z => 1e1
 0 <= 1
bounds
 10 >= x >= -inf
 z free
int z
bin b
sos
 S1:: x:1 z:-2
end
