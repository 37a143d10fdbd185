// Package geom holds the values that the rest of Hewn is written in: vectors, boxes, planes, rays,
// intervals, affine transforms, indexed meshes and exact orientation tests (after Shewchuk).
//
// Space is right-handed with Z up, and angles are in degrees. [VecFrom], [TransformFrom] and the
// Array methods convert to and from array types such as mathgl's.
package geom
