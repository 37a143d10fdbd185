// Package clash finds where two moving solids first meet (meet.go), and how close they come (clearance.go).
// Both take a few queries, each of which one of two searches answers (pair.go).
//
// Curved solids are searched by branch and bound over a bintree in (x, y, z, t), after Samet and
// Tamminen (1985) and Cameron (1990):
//
//  1. A solid becomes an expression of halfspaces (compile.go), and a mesh a lazy BSP tree (mesh.go, bsp.go).
//  2. Cells leave a priority queue in order of time (search.go). A cell also bounds the step across the gap (step.go).
//  3. In a cell a plane becomes an affine form, and a curved surface a Taylor model of second order
//     (taylor.go), as in affine arithmetic. Their intervals let package prune shorten the expression (literal.go).
//  4. Faces that lie flush survive pruning at every size, so the search branches on the unions that
//     are left (decide.go). For each conjunction (conjunction.go) the dual simplex method (simplex.go)
//     gives a point in all the halfspaces, or a certificate that there is none.
//  5. A cell that stays undecided is halved across the axis with the highest split score.
//
// Meshes are searched by their surfaces (surfaces.go):
//
//  1. A solid becomes its boundary, and a curved one a faceted envelope (envelope.go). To find overlap,
//     the surfaces are eroded (erosion.go).
//  2. Two trees of oriented boxes are descended together over spans of time (descend.go), as the larger
//     body sees the other move (pose.go).
//  3. What a motion leaves unchanged rules out pairs for all time: the distance from a spin's axis
//     (radial.go), and the profile of a thread (helix.go).
//  4. Pairs of triangles go through their spans by conservative advancement (advance.go, triangles.go).
package clash
