// Package quadtree holds trees that divide the plane into quarters.
//
// A [PM] stores a polygonal map exactly: segments that meet only at their ends, each with the labels
// of the regions on its two sides. It finds the region at a point, the nearest segment and the
// segments in a window, and overlays two maps. Its [PMKind] says when a cell is divided.
package quadtree
