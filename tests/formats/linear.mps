NAME linear
ROWS
 N cost
 L cap
 G need
 E link
 G band
COLUMNS
    x cost 1.5 cap 2
    x need 1 band 1
    y cost -4 cap 1e-3
    y link -1 band 0.5
    M1 'MARKER' 'INTORG'
    n cost 2 link 1
    b cost -1 need 3
    k cost 1 cap 1
    M2 'MARKER' 'INTEND'
    low cost -1 need 1
    pin link 1
    idle cost 0
RHS
    rhs cap 10 need -3
    rhs link 2 band 1
RANGES
    rng band 5
BOUNDS
 LO bnd x -1
 UP bnd x 4
 FR bnd y
 PL bnd n
 UP bnd b 1
 LO bnd k -2
 UP bnd k 7
 MI bnd low
 UP bnd low -2
 FX bnd pin 2.5
 UP bnd idle 3
ENDATA
