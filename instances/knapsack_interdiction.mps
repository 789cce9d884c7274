NAME knapsack_interdiction
ROWS
 N obj
 L budget
 L capacity
 L available0
 L available1
 L available2
 L available3
 L available4
 L available5
 L available6
 L available7
COLUMNS
    MARKER 'MARKER' 'INTORG'
    take0 budget 5
    take0 available0 1
    take1 budget 19
    take1 available1 1
    take2 budget 3
    take2 available2 1
    take3 budget 9
    take3 available3 1
    take4 budget 4
    take4 available4 1
    take5 budget 16
    take5 available5 1
    take6 budget 15
    take6 available6 1
    take7 budget 16
    take7 available7 1
    pack0 obj 1
    pack0 capacity 13
    pack0 available0 1
    pack1 obj 15
    pack1 capacity 7
    pack1 available1 1
    pack2 obj 9
    pack2 capacity 4
    pack2 available2 1
    pack3 obj 8
    pack3 capacity 16
    pack3 available3 1
    pack4 obj 19
    pack4 capacity 1
    pack4 available4 1
    pack5 obj 4
    pack5 capacity 13
    pack5 available5 1
    pack6 obj 11
    pack6 capacity 14
    pack6 available6 1
    pack7 obj 1
    pack7 capacity 20
    pack7 available7 1
    MARKER 'MARKER' 'INTEND'
RHS
    rhs budget 25
    rhs capacity 35
    rhs available0 1
    rhs available1 1
    rhs available2 1
    rhs available3 1
    rhs available4 1
    rhs available5 1
    rhs available6 1
    rhs available7 1
BOUNDS
 UP bnd take0 1
 UP bnd take1 1
 UP bnd take2 1
 UP bnd take3 1
 UP bnd take4 1
 UP bnd take5 1
 UP bnd take6 1
 UP bnd take7 1
 UP bnd pack0 1
 UP bnd pack1 1
 UP bnd pack2 1
 UP bnd pack3 1
 UP bnd pack4 1
 UP bnd pack5 1
 UP bnd pack6 1
 UP bnd pack7 1
ENDATA
