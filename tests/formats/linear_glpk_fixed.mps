* Problem:    linear
* Class:      MIP
* Rows:       4
* Columns:    8 (3 integer, 1 binary)
* Non-zeros:  11
* Format:     Fixed MPS
*
NAME          linear
ROWS
 N  R0000000
 L  cap
 G  need
 E  link
 E  band
COLUMNS
    x         R0000000           1.5   cap                  2
    x         need                 1   band                 1
    y         R0000000            -4   cap       1.0000000E-3
    y         link                -1   band               0.5
    M0000001  'MARKER'                 'INTORG'
    n         R0000000             2   link                 1
    b         R0000000            -1   need                 3
    k         R0000000             1   cap                  1
    M0000002  'MARKER'                 'INTEND'
    low       R0000000            -1   need                 1
    pin       link                 1
    idle      cap                  0   $ empty column
RHS
    RHS1      cap                 10   need                -3
    RHS1      link                 2   band                 1
RANGES
    RNG1      band                 5
BOUNDS
 LO BND1      x                   -1
 UP BND1      x                    4
 FR BND1      y       
 PL BND1      n       
 UP BND1      b                    1
 LO BND1      k                   -2
 UP BND1      k                    7
 MI BND1      low     
 UP BND1      low                 -2
 FX BND1      pin                2.5
 UP BND1      idle                 3
ENDATA
