NAME logic
OBJSENSE
    MAX
ROWS
 N gain
 L disc
 L gate
COLUMNS
    x gain 2 gate 1
    y gain 1 disc 1
    z gain 1 gate 2
    b gain -1
RHS
    rhs gain -7 disc 9
    rhs gate 1
BOUNDS
 UP bnd x 4
 UP bnd z 5
 BV bnd b
SOS
 S1 pick
    x 1
    y 2
 S2 curve
    x 1
    y 2
    z 3
QCMATRIX disc
    x x 1
    x z 2
    z x 2
INDICATORS
 IF gate b 0
ENDATA
