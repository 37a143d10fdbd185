// Package quadtree holds trees that divide the plane into quarters: the PM quadtrees of Samet and Webber,
// and the restricted quadtree of Von Herzen and Barr.
//
// A [PM] stores a polygonal map exactly: segments that meet only at their ends, each with the labels
// of the regions on its two sides. It finds the region at a point, the nearest segment and the
// segments in a window, and overlays two maps. Its [PMKind] says when a cell is divided.
//
// A [Restricted] meshes a grid of heights within a tolerance and without cracks, by keeping
// neighbouring leaves within 2:1 of each other.
package quadtree
