NAME svr
ROWS
 N obj
 G l0
 G l1
 G l2
 G l3
 G l4
 G l5
 G l6
 G l7
 G l8
 G l9
 G l10
 G l11
 G l12
 G l13
 G l14
 G l15
 G l16
 G l17
 G u18
 G u19
 G u20
 G u21
 G u22
 G u23
 G u24
 G u25
 G u26
 G u27
 G u28
 G u29
COLUMNS
    C obj 0
    epsilon l2 1
    epsilon l5 1
    epsilon l8 1
    epsilon l11 1
    epsilon l14 1
    epsilon l17 1
    w0 l0 -0.61
    w0 l1 0.61
    w0 l3 0.43
    w0 l4 -0.43
    w0 l6 0.18
    w0 l7 -0.18
    w0 l9 -1
    w0 l10 1
    w0 l12 0.13
    w0 l13 -0.13
    w0 l15 -0.69
    w0 l16 0.69
    w0 u18 -0.35
    w0 u19 0.35
    w0 u20 0.46
    w0 u21 -0.46
    w0 u22 -0.36
    w0 u23 0.36
    w0 u24 -0.79
    w0 u25 0.79
    w0 u26 -0.41
    w0 u27 0.41
    w0 u28 0.13
    w0 u29 -0.13
    w1 l0 -0.62
    w1 l1 0.62
    w1 l3 0.89
    w1 l4 -0.89
    w1 l6 0.91
    w1 l7 -0.91
    w1 l9 -0.3
    w1 l10 0.3
    w1 l12 -0.95
    w1 l13 0.95
    w1 l15 0.22
    w1 l16 -0.22
    w1 u18 0.88
    w1 u19 -0.88
    w1 u20 -0.76
    w1 u21 0.76
    w1 u22 -0.74
    w1 u23 0.74
    w1 u24 -0.74
    w1 u25 0.74
    w1 u26 1
    w1 u27 -1
    w1 u28 0.59
    w1 u29 -0.59
    w2 l0 -0.03
    w2 l1 0.03
    w2 l3 0.23
    w2 l4 -0.23
    w2 l6 0.9
    w2 l7 -0.9
    w2 l9 0.53
    w2 l10 -0.53
    w2 l12 -0.8
    w2 l13 0.8
    w2 l15 0.01
    w2 l16 -0.01
    w2 u18 -0.11
    w2 u19 0.11
    w2 u20 0.87
    w2 u21 -0.87
    w2 u22 0.55
    w2 u23 -0.55
    w2 u24 0.96
    w2 u25 -0.96
    w2 u26 -0.01
    w2 u27 0.01
    w2 u28 0.35
    w2 u29 -0.35
    over0 l0 1
    over0 l2 -1
    under0 l1 1
    under0 l2 -1
    loss0 l2 1
    over1 l3 1
    over1 l5 -1
    under1 l4 1
    under1 l5 -1
    loss1 l5 1
    over2 l6 1
    over2 l8 -1
    under2 l7 1
    under2 l8 -1
    loss2 l8 1
    over3 l9 1
    over3 l11 -1
    under3 l10 1
    under3 l11 -1
    loss3 l11 1
    over4 l12 1
    over4 l14 -1
    under4 l13 1
    under4 l14 -1
    loss4 l14 1
    over5 l15 1
    over5 l17 -1
    under5 l16 1
    under5 l17 -1
    loss5 l17 1
    over6 obj 1
    over6 u18 1
    under6 obj 1
    under6 u19 1
    over7 obj 1
    over7 u20 1
    under7 obj 1
    under7 u21 1
    over8 obj 1
    over8 u22 1
    under8 obj 1
    under8 u23 1
    over9 obj 1
    over9 u24 1
    under9 obj 1
    under9 u25 1
    over10 obj 1
    over10 u26 1
    under10 obj 1
    under10 u27 1
    over11 obj 1
    over11 u28 1
    under11 obj 1
    under11 u29 1
RHS
    rhs l0 -1.5
    rhs l1 1.5
    rhs l3 1.7
    rhs l4 -1.7
    rhs l6 2.27
    rhs l7 -2.27
    rhs l9 -0.93
    rhs l10 0.93
    rhs l12 -1.58
    rhs l13 1.58
    rhs l15 -0.7
    rhs l16 0.7
    rhs u18 0.63
    rhs u19 -0.63
    rhs u20 0.71
    rhs u21 -0.71
    rhs u22 -0.79
    rhs u23 0.79
    rhs u24 -0.58
    rhs u25 0.58
    rhs u26 0.57
    rhs u27 -0.57
    rhs u28 1.28
    rhs u29 -1.28
BOUNDS
 FR bnd w0
 FR bnd w1
 FR bnd w2
ENDATA
