* An operator sets tolls on a tunnel from a to b and a bridge from b to c. Each has a slower road beside it,
* and a bypass leads from a to c. Ten drivers go from a to c, and four locals from b to c.
NAME tolls
OBJSENSE MAX
ROWS
 N revenue
 E at_a
 E at_b
 E local_at_b
COLUMNS
    tunnel_toll   revenue     0
    bridge_toll   revenue     0
    tunnel        at_a        1   at_b  -1
    pass          at_a        1   at_b  -1
    bypass        at_a        1
    bridge        at_b        1
    ford          at_b        1
    local_bridge  local_at_b  1
    local_ford    local_at_b  1
RHS
    rhs at_a 1
    rhs local_at_b 1
QUADOBJ
    tunnel_toll tunnel 10
    bridge_toll bridge 10
    bridge_toll local_bridge 4
ENDATA
