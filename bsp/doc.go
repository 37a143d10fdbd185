// Package bsp holds solids as binary space partitions: trees of planes whose leaves are convex cells,
// each wholly solid or wholly empty. It is the form for levels made of brushes, for carving at run time
// and for moving things through what was carved. Booleans merge trees, after Naylor, Amanatides and Thibault.
//
// Make a [Solid] with [Box], [Convex] or [FromMesh], or from a CSG expression with csg.ToBSP. Combine
// solids with [Union], [Intersection] and [Difference]. Ask with [Solid.Contains], [Solid.Trace],
// [Solid.TraceSphere] and [Solid.TraceBox], which allocate nothing. Take the result away with
// [Solid.Mesh], [Solid.ConvexParts] or [Solid.NearToFar].
//
// Every decision that shapes a tree is exact, so flush faces leave no cracks or sheets however many
// operations follow one another. Solids never change: an operation returns a new one that shares all
// it did not touch, so a small cut in a large level is cheap, the old level stays valid for undo, and
// any number of goroutines may use either.
package bsp
