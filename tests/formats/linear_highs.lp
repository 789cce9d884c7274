\ File written by HiGHS .lp file handler
min
 obj: +1.5 x -4 y +2 n -1 b +1 k -1 low 
st
 cap: +2 x +0.001 y +1 k <= +10
 need: +1 x +3 b +1 low >= -3
 link: -1 y +1 n +1 pin = +2
 bandlo: +1 x +0.5 y >= +1
 bandup: +1 x +0.5 y <= +6
bounds
 -1 <= x <= 4
 y free
 b <= 1
 -2 <= k <= 7
 -inf <= low <= -2
 pin = 2.5
 idle <= 3
bin
 b
gen
 n
 k
semi
end
