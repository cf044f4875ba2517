g3 1 1 0	# problem carpenter
 2 2 1 1 0 	# vars, constraints, objectives, ranges, eqns
 0 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 2 	# nonzeros in Jacobian, obj. gradient
 6 7	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#hours
n0
C1	#mix
n0
O0 1	#profit
n-7
x0	# initial guess
r	#2 ranges (rhs's)
1 17	#hours
0 1 5	#mix
b	#2 bounds (on variables)
0 0 4	#doors
0 0 6	#windows
k1	#intermediate Jacobian column lengths
2
J0 2	#hours
0 3
1 2.1
J1 2	#mix
0 -1
1 1
G0 2	#profit
0 3
1 5
