NAME thin_box
ROWS
 N obj
 L l0
 L l1
 L l3
 L l6
 L u7
 L l8
 L l9
COLUMNS
    x0 l0 1
    x0 u7 820
    x3 l3 1
    x3 u7 10
    x6 l6 1
    x6 u7 700
    y0 obj 73
    y0 l0 1
    y0 l8 47
    y0 l9 14
    y1 l1 1
    y1 l9 18
    y3 l3 1
    y3 l8 22
    y3 l9 38
    y4 obj 32
    y4 l8 72
    y4 l9 31
    y5 obj 44
    y5 l9 39
    y6 obj 119
    y6 l6 1
    y6 l8 44
    y6 l9 81
RHS
    rhs l0 1
    rhs l1 1
    rhs l3 1
    rhs l6 1
    rhs u7 840
    rhs l8 126
    rhs l9 126
BOUNDS
 UP bnd x0 1
 UP bnd x3 1
 UP bnd x6 1
ENDATA
