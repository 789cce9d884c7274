* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  gain
 G  r_l_band_
 L  r_u_band_
 E  c_e_link_
 L  c_u_disc_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     x(1) gain 2
     x(1) r_l_band_ 1
     x(1) r_u_band_ 1
     x(2) c_e_link_ 1
     y gain -1
     y r_l_band_ 0.5
     y r_u_band_ 0.5
     y c_u_disc_ 1
     n gain 1
     n c_e_link_ -1
     b c_e_link_ 3
     ONE_VAR_CONSTANT gain 7
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS r_l_band_ 1
     RHS r_u_band_ 6
     RHS c_e_link_ 2
     RHS c_u_disc_ 9
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LO BOUND x(1) -1
 UP BOUND x(1) 4
 LO BOUND x(2) -1
 UP BOUND x(2) 4
 FR BOUND y
 LI BOUND n 0
 UI BOUND n 10E20
 BV BOUND b
SOS
 S1 pick
    x(1) 1
    x(2) 2
QUADOBJ
     x(1) y 1
     y y -6
QCMATRIX    c_u_disc_
     x(1) x(1) 1
     x(1) x(2) 2
     x(2) x(1) 2
ENDATA
