NAME        linear
ROWS
 N  cost    
 L  cap     
 G  need    
 E  link    
 L  band    
COLUMNS
    x         cost      1.5
    x         cap       2
    x         need      1
    x         band      1
    y         cost      -4
    y         cap       0.001
    y         link      -1
    y         band      0.5
    MARK0000  'MARKER'                 'INTORG'
    n         cost      2
    n         link      1
    b         cost      -1
    b         need      3
    k         cost      1
    k         cap       1
    MARK0001  'MARKER'                 'INTEND'
    low       cost      -1
    low       need      1
    pin       link      1
    idle      cost      0
RHS
    RHS_V     cap       10
    RHS_V     need      -3
    RHS_V     link      2
    RHS_V     band      6
RANGES
    RANGE     band      5
BOUNDS
 LO BOUND     x         -1
 UP BOUND     x         4
 FR BOUND     y       
 LI BOUND     n         0
 BV BOUND     b       
 LI BOUND     k         -2
 UI BOUND     k         7
 MI BOUND     low     
 UP BOUND     low       -2
 FX BOUND     pin       2.5
 UP BOUND     idle      3
ENDATA
