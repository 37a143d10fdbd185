// Package hewn is a solid modelling and rendering engine. It builds solids from primitives, meshes,
// voxels and OpenSCAD programs, combines them exactly, traces rays at them and draws them.
//
// This package is the door for files: [Open] reads any input as a scene, and [Save] writes one in the
// format that a name's ending asks for. [Read] and [Write] do the same with streams.
//
//	model, err := hewn.Open(ctx, "bracket.scad", hewn.Options{})
//	if err != nil {
//		return err
//	}
//	return hewn.Save(ctx, "bracket.3mf", model, hewn.SaveOptions{})
//
// The work is done by the packages below it:
//
//   - [github.com/hewn3d/hewn/geom] has vectors, transforms and meshes, and
//     [github.com/hewn3d/hewn/material] has colours and materials.
//   - [github.com/hewn3d/hewn/csg] describes solids as expressions. Start there to model in Go.
//   - [github.com/hewn3d/hewn/brep], [github.com/hewn3d/hewn/bsp] and [github.com/hewn3d/hewn/octree]
//     are the other forms of a solid, and [github.com/hewn3d/hewn/planar] has regions of the plane.
//   - [github.com/hewn3d/hewn/raytrace] finds where rays meet solids.
//   - [github.com/hewn3d/hewn/scene] adds names, lights, a camera and motion, and
//     [github.com/hewn3d/hewn/render] makes the picture.
//   - [github.com/hewn3d/hewn/scad] and the packages under format each handle one kind of file, for
//     programs that need no other. [github.com/hewn3d/hewn/format] gives them limits and a context.
//
// Space is right-handed with Z up, and angles are in degrees. Nothing here prints or exits, and long
// work stops when its context ends. [WithThreads] limits the threads that it uses.
package hewn
