* Network interdiction. The follower sends the greatest flow from s to t. The leader first cuts arcs, within a
* budget of 4, to make that flow least. A row flow + capacity * cut <= capacity links the two.
* The optimum is 3; with nothing cut the flow is 12.
NAME network
ROWS
 N throughput
 L budget
 E balance_a
 E balance_b
 E balance_c
 E balance_d
 L capacity_sa
 L capacity_sb
 L capacity_ab
 L capacity_ac
 L capacity_bd
 L capacity_ct
 L capacity_dc
 L capacity_dt
COLUMNS
 cut_sa budget 3 capacity_sa 8
 cut_sb budget 2 capacity_sb 6
 cut_ab budget 1 capacity_ab 3
 cut_ac budget 2 capacity_ac 5
 cut_bd budget 3 capacity_bd 7
 cut_ct budget 2 capacity_ct 6
 cut_dc budget 1 capacity_dc 2
 cut_dt budget 3 capacity_dt 7
 flow_sa capacity_sa 1
 flow_sa throughput 1 balance_a 1
 flow_sb capacity_sb 1
 flow_sb throughput 1 balance_b 1
 flow_ab capacity_ab 1
 flow_ab balance_a -1 balance_b 1
 flow_ac capacity_ac 1
 flow_ac balance_a -1 balance_c 1
 flow_bd capacity_bd 1
 flow_bd balance_b -1 balance_d 1
 flow_ct capacity_ct 1
 flow_ct balance_c -1
 flow_dc capacity_dc 1
 flow_dc balance_d -1 balance_c 1
 flow_dt capacity_dt 1
 flow_dt balance_d -1
RHS
 rhs budget 4
 rhs capacity_sa 8
 rhs capacity_sb 6
 rhs capacity_ab 3
 rhs capacity_ac 5
 rhs capacity_bd 7
 rhs capacity_ct 6
 rhs capacity_dc 2
 rhs capacity_dt 7
BOUNDS
 BV bounds cut_sa
 BV bounds cut_sb
 BV bounds cut_ab
 BV bounds cut_ac
 BV bounds cut_bd
 BV bounds cut_ct
 BV bounds cut_dc
 BV bounds cut_dt
ENDATA
