* SCIP STATISTICS
*   Problem name     : linear
*   Variables        : 8 (1 binary, 2 integer, 0 implicit integer, 5 continuous)
*   Constraints      : 4
NAME          linear
OBJSENSE
  MIN
ROWS
 N  Obj 
 L  cap 
 G  need 
 E  link 
 L  band 
COLUMNS
    INTSTART  'MARKER'                            'INTORG'                           
    n         link                             1  Obj                              2 
    b         need                             3  Obj                             -1 
    k         Obj                              1  cap                              1 
    INTEND    'MARKER'                            'INTEND'                           
    x         cap                              2  Obj                            1.5 
    x         need                             1  band                             1 
    y         Obj                             -4  cap                          0.001 
    y         band                           0.5  link                            -1 
    low       Obj                             -1  need                             1 
    pin       Obj                              0  link                             1 
    idle      Obj                              0 
RHS
    RHS       cap                             10  need                            -3 
    RHS       link                             2  band                             6 
RANGES
    RANGE     band                             5 
BOUNDS
 BV Bound     b                                  
 PL Bound     n                                  
 LO Bound     k                               -2 
 UP Bound     k                                7 
 FR Bound     y                                  
 LO Bound     x                               -1 
 UP Bound     x                                4 
 MI Bound     low                                
 UP Bound     low                             -2 
 FX Bound     pin                            2.5 
 UP Bound     idle                             3 
ENDATA