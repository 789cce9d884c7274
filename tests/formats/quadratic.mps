NAME quadratic
OBJSENSE
    MAX
ROWS
 N gain
 L cap
COLUMNS
    x gain 2 cap 1
    y gain -1 cap 1
RHS
    rhs gain -7 cap 4
QUADOBJ
    x x -2
    x y 1
    y y -6
ENDATA
