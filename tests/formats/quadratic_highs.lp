\ File written by HiGHS .lp file handler
max
 obj: +2 x -1 y + [ -2 x * x +2 x * y -6 y * y  ]/2  +7
st
 cap: +1 x +1 y <= +4
bounds
end
