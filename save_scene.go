package hewn

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/ply"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/scene"
)

// Save writes a scene's objects, as they stand at time 0, in the format of the name's ending. The
// file appears whole or not at all.
//
// For a mesh format the objects are united into one closed surface, which in an STL file stays
// closed although its numbers are rounded. A scene read from a mesh file is repaired but not united,
// and if it cannot be closed it is written as it is. A lone point cloud is written as points to PLY.
func Save(ctx context.Context, name string, model *scene.Scene, options SaveOptions) error {
	f, err := writerFor(name)
	if err != nil {
		return err
	}
	if f.writeMesh == nil {
		if options.Simplify != 0 {
			return &Error{File: name, Err: fmt.Errorf("only a mesh can be simplified, and %s is not a mesh format", f.name)}
		}
		return saveScene(ctx, name, f, model, options)
	}
	if cloud, ok := cloudOf(model); ok && f.name == "PLY" && options.Simplify == 0 {
		s := &saving{ctx: ctx, name: name, options: options}
		return s.commit(func(w io.Writer) error { return ply.WritePoints(w, cloud, ply.Options{Text: options.Text}) })
	}
	var solid *brep.Solid
	mesh, stored := StoredMesh(model)
	if stored {
		var repairs brep.Repairs
		solid, repairs, err = brep.FromMesh(ctx, mesh, brep.RepairOptions{})
		if err == nil && repairs != (brep.Repairs{}) && options.Repaired != nil {
			options.Repaired("", repairs)
		}
	} else {
		solid, err = csg.ToBrep(ctx, model.Union(0), csg.Options{Tolerance: options.Tolerance, Repaired: options.Repaired})
	}
	var open *brep.OpenError
	if options.Simplify != 0 && err == nil {
		solid, err = simplifyFor(ctx, f, solid, options.Simplify)
	} else if options.Simplify != 0 && errors.As(err, &open) {
		return fmt.Errorf("cannot simplify: %w", err)
	}
	switch {
	case err == nil:
		mesh = meshFor(f, solid)
	case !stored || !errors.As(err, &open):
		return err
	case options.Warn != nil:
		options.Warn(err)
	}
	if options.Meshed != nil {
		options.Meshed(mesh)
	}
	return SaveMesh(ctx, name, mesh, options)
}

func meshFor(f *format, solid *brep.Solid) *geom.Mesh {
	// These formats store float32. Rounding here keeps the mesh closed, but would lose normals and UVs.
	if m := solid.Mesh(); f.name == "STL" || f.name == "glTF" && len(m.Normals)+len(m.UVs) == 0 {
		return solid.Mesh32()
	}
	return solid.Mesh()
}

// simplifyFor leaves room, within the distance, for a format's rounding of both meshes to float32.
func simplifyFor(ctx context.Context, f *format, solid *brep.Solid, distance float64) (*brep.Solid, error) {
	if box := solid.Bounds(); distance > 0 && !solid.IsEmpty() && (f.name == "STL" || f.name == "glTF") {
		distance = max(0, distance-tolerance.Float32.Of(box))
	}
	return solid.Simplify(ctx, distance)
}
