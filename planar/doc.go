// Package planar works with flat shapes. A [Region] is an immutable set of polygons with holes,
// which can be united, intersected, subtracted, offset and triangulated. [Triangulate] and
// [TriangulateFace] fill loops of indices, for meshes.
//
// Every decision of left or right is exact, and given corners keep their coordinates. A corner made
// where edges cross has to be rounded, so points and edges that are within a few dozen rounding
// errors of each other (one part in 1e14 of their coordinates) are taken to touch.
package planar
