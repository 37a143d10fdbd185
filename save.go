package hewn

import (
	"context"
	"errors"
	"io"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/formats"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

// SaveOptions adjusts [Save], [Write] and [SaveMesh].
type SaveOptions struct {
	// Tolerance is how far facets may stray from a curved surface. Zero suits the model's size.
	Tolerance float64
	// Simplify, if positive, has [Save] write a mesh with fewer triangles that is within this distance
	// of the one that it would write otherwise, as [brep.Solid.Simplify] does.
	Simplify float64
	// Depth gives a voxel file 2^Depth cells along its longest side. Zero is the format's default.
	Depth int
	// Text asks for the ASCII form of STL and PLY, which are otherwise binary.
	Text bool
	// Unit, if not zero, is the unit to put the numbers in; the scene must have one. 3MF, glTF and SVG have
	// their own, and keep a scene's true size whatever this is.
	Unit scene.Unit
	// Scale, if not zero, multiplies the model's size. Tolerance and Simplify are lengths before any rescaling.
	Scale float64

	// Repaired, if not nil, is told of each mesh that [Save] had to repair, with its file or label.
	Repaired func(label string, repairs brep.Repairs)
	// Warn, if not nil, is told when [Save] writes a mesh that is not closed, loses a thin model between
	// voxels, writes a size or a place that may surprise, or cannot put something in a scene file just as it is.
	Warn func(error)
	// Meshed, if not nil, is shown the triangles that [Save] has made, before they are written.
	Meshed func(*geom.Mesh)
	// Voxelized is to a voxel file what Meshed is to a mesh.
	Voxelized func(*octree.Region)

	// WriteAsset, if not nil, is asked by [Write] to store each file that belongs beside the main one, such
	// as an OBJ's MTL, under a name without a directory. It calls write for the content. Save does not use it.
	WriteAsset func(name string, write func(io.Writer) error) error
}

// Save writes a scene's objects, as they stand at time 0, in the format of the name's ending. The
// file appears whole or not at all.
//
// For a mesh format the objects are united into one closed surface, which in an STL file stays
// sound although its numbers are rounded. A scene read from a mesh file is repaired but not united,
// and if it cannot be closed, or has open sheets, it is written as it is; see [brep.WithRepair].
// A lone point cloud is written as points to PLY.
//
// A scene file (.yaml, .yml, .json) takes the whole scene, with its lights, camera and motion, and has
// its meshes and pictures in files beside it: see [github.com/hewn3d/hewn/format/scenefile.Write].
func Save(ctx context.Context, name string, model *scene.Scene, options SaveOptions) error {
	return formats.Save(ctx, nil, name, model, formats.SaveOptions(options))
}

// Write is [Save] to w, and creates no file. The name's ending tells the format, and its stem names the
// model in formats that hold a name. After an error, w may have had part of the content.
//
// Files that belong beside the main one go to [SaveOptions.WriteAsset]. Without that, an OBJ is written
// without materials, of which Warn is told, and a scene file that needs a mesh or a picture is an error.
func Write(ctx context.Context, w io.Writer, name string, model *scene.Scene, options SaveOptions) error {
	if w == nil {
		return &Error{File: name, Err: errors.New("the writer is nil")}
	}
	return formats.Save(ctx, w, name, model, formats.SaveOptions(options))
}

// SaveMesh writes a mesh as it is, in the format of the name's ending; a further ".gz" packs it. The
// file appears whole or not at all, together with any that belong beside it, such as an OBJ's MTL.
func SaveMesh(ctx context.Context, name string, mesh *geom.Mesh, options SaveOptions) error {
	return formats.SaveMesh(ctx, name, mesh, formats.SaveOptions(options))
}
