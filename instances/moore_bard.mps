NAME moore_bard
ROWS
 N obj
 L l0
 L l1
 L l2
 G l3
COLUMNS
    MARKER 'MARKER' 'INTORG'
    x obj -1
    x l0 -25
    x l1 1
    x l2 2
    x l3 2
    y obj -10
    y l0 20
    y l1 2
    y l2 -1
    y l3 10
    MARKER 'MARKER' 'INTEND'
RHS
    rhs l0 30
    rhs l1 10
    rhs l2 15
    rhs l3 15
BOUNDS
 UP bnd x 10
 UP bnd y 5
ENDATA
