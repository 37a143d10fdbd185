// Package clash finds the earliest place where two moving solids meet: continuous collision detection
// by branch and bound over a bintree in (x, y, z, t), after Samet and Tamminen (1985) and Cameron (1990).
//
//  1. A solid becomes an expression of halfspaces (compile.go), and a mesh a lazy BSP tree (mesh.go, bsp.go).
//  2. Cells leave a priority queue in order of time (search.go).
//  3. In a cell a plane becomes an affine form, and a curved surface a Taylor model of second order
//     (taylor.go), as in affine arithmetic. Their intervals let package prune shorten the expression (literal.go).
//  4. Faces that lie flush survive pruning at every size, so the search branches on the unions that
//     are left (decide.go). For each conjunction (conjunction.go) the dual simplex method (simplex.go)
//     gives a point in all the halfspaces, or a certificate that there is none.
//  5. A cell that stays undecided is halved across the axis with the highest split score.
//
// A few such searches tell touch from overlap, and find when each begins (pair.go).
package clash
