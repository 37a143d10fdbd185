// Package octree divides space into eighths, as often as it takes to make each piece simple. It has
// the region, PR and PM octrees that Samet describes, and the loose octree of Ulrich.
//
// The children of a cell are its octants, numbered 0 to 7: bits 0, 1 and 2 are set for the upper half
// along X, Y and Z, as in [geom.Box.Octant]. [Neighbor] finds the cell across a face, an edge or a
// corner in any such tree.
package octree
