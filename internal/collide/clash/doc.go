// Package clash finds the earliest place where two moving solids meet, with a bintree over
// (x, y, z, t).
//
// Each solid is an expression of halfspaces (expr.go, mesh.go). In a cell the expression is pruned
// (prune.go), and each halfspace that is left becomes a quadratic with a bound on its error
// (model.go). Halving cells could never settle faces that lie flush, since they stay active at every
// size. So the few conjunctions left in a cell are tried in turn (decide.go): a linear program
// (simplex.go) gives either a point in all the halfspaces, or weights under which they add up to
// something positive everywhere, which proves that there is none. A halfspace and its complement
// are the simplest such sum. Only a cell that stays undecided is halved (search.go).
package clash
