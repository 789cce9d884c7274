NAME everything
OBJSENSE MAX
ROWS
 N obj
 L cap
 G need
 E link
 L gate
 N note
COLUMNS
    x obj 1 cap 2
    x need -1.5 gate 1
    M 'MARKER' 'INTORG'
    b obj -1 note 1
    n link 1
    M 'MARKER' 'INTEND'
    y obj 4 need 1
    z[1] link 1 cap 1D-1
    p obj 1
RHS
    rhs obj 7 cap 10
    need 3
RANGES
    rng link -2
BOUNDS
 UP bnd x 50
 LI bnd n -3
 FR bnd p
 UP z[1] -1
SOS
 S2 SOS curve 1
    x 1
    p:2
QUADOBJ
    x x 2
    x y 1
QCMATRIX cap
    x p 1
    p x 1
CSECTION ball 0 QUAD
    x
    y
INDICATORS
 IF gate b 1
ENDATA
