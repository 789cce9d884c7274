NAME faint_row
OBJSENSE
    MAX
ROWS
 N obj
 G l0
 L l1
 L l2
 G u3
 E u4
COLUMNS
    x0 u3 1
    x0 u4 4
    x1 l0 -2
    x1 l2 -2
    x1 u4 1
    x2 l1 2
    x2 u4 -4
    y0 obj -1
    y0 l0 -2
    y0 l2 -1
    y1 l1 -1
    y1 l2 1
    y1 u3 -1
    y2 l1 2
    y2 l2 -3
    y2 u3 2
RHS
    rhs l0 -9
    rhs l1 2
    rhs l2 2
    rhs u3 -2
    rhs u4 -4
BOUNDS
 UP bnd x0 2
 MI bnd x1
 UP bnd x1 2
 UP bnd x2 10
 UP bnd y0 4
 LO bnd y2 -2
 UP bnd y2 -2
ENDATA
