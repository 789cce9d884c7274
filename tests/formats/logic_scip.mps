* SCIP STATISTICS
*   Problem name     : logic
*   Variables        : 5 (1 binary, 0 integer, 0 implicit integer, 4 continuous)
*   Constraints      : 5
NAME          logic
OBJSENSE
  MAX
ROWS
 N  Obj 
 L  disc 
 L  gate 
COLUMNS
    INTSTART           'MARKER'                                     'INTORG'                                    
    b                  Obj                                      -1 
    INTEND             'MARKER'                                     'INTEND'                                    
    x                  disc                                      0  disc                                      0 
    x                  Obj                                       2  disc                                      0 
    x                  gate                                      1 
    y                  disc                                      1  Obj                                       1 
    z                  disc                                      0  Obj                                       1 
    z                  disc                                      0  gate                                      2 
RHS
    RHS                disc                                      9  gate                                      1 
    RHS                Obj                                      -7 
BOUNDS
 BV Bound              b                                           
 PL Bound              y                                           
 UP Bound              z                                         5 
 UP Bound              x                                         4 
SOS
 S1 pick 
    x                                         1
    y                                         2
 S2 curve 
    x                                         1
    y                                         2
    z                                         3
QCMATRIX disc
    x                  x                                         1 
    x                  z                                         1 
    z                  x                                         1 
    z                  x                                         1 
    x                  z                                         1 
INDICATORS
 IF gate               b                                         0 
ENDATA