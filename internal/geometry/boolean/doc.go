// Package boolean evaluates a whole expression of unions, intersections and differences of closed
// meshes at once. It is a mesh arrangement with winding numbers (Zhou, Grinspun, Zorin and Jacobson
// 2016), built only where surfaces meet. Package exact decides every sign, by filtered predicates
// (Shewchuk 1997).
//
//  1. The operands' vertices are snapped to one integer grid (grid.go).
//  2. Bounding volume hierarchies find the triangles that intersect another operand: the facets (intersect.go).
//  3. The other triangles form connected patches. Each is kept or dropped (patch.go) by the winding
//     numbers that one ray finds (winding.go).
//  4. Connected facets in one plane form a coplanar group (coplanar.go). A sweep line, after Bentley and
//     Ottmann, finds the planar arrangement of their edges and of the other facets' sections (sweepline.go).
//  5. A flood fill carries winding numbers from cell to cell of that (flood.go). A cell is kept if the
//     expression differs just above and just below it (expression.go), so flush faces need no special
//     case and leave nothing of zero thickness.
//  6. Kept cells merge into faces, whose corners are rounded, once. Faces that lie back to back but for
//     rounding cancel (flush.go).
//  7. The faces are stitched (stitch.go), triangulated (triangulate.go), joined to the patches
//     (assemble.go) and made a two-manifold (cleanup.go).
//
// An operand is assumed to be simple, that is, not self-intersecting. If that is wrong where it matters,
// the faces fail to close, and a retry cuts the operand against itself as well (boolean.go).
//
// Before all that, a sample of crossings (locate.go) shows where work would be wasted. Cutters that cross
// where there is no material are trimmed (trim.go), and deeply overlapping operands are evaluated by
// divide and conquer (overlap.go).
package boolean
