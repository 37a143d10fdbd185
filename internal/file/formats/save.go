package formats

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/threemf"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/geometry/rounding"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

// SaveOptions is hewn.SaveOptions, which describes the fields.
type SaveOptions struct {
	Tolerance, Simplify float64
	Depth               int
	Text                bool
	Unit                scene.Unit
	Scale               float64
	Repaired            func(label string, repairs brep.Repairs)
	Warn                func(error)
	Meshed              func(*geom.Mesh)
	Voxelized           func(*octree.Region)
	WriteAsset          func(name string, write func(io.Writer) error) error
}

// saving is the state of writing one model.
type saving struct {
	ctx     context.Context
	name    string
	format  *Format
	options SaveOptions
	stream  io.Writer // nil for the file of that name

	// The numbers that are written are the model's times scale, less origin. unit is theirs, if it is known.
	scale  float64
	origin geom.Vec3
	unit   scene.Unit
}

func newSaving(ctx context.Context, stream io.Writer, name string, unit scene.Unit, options SaveOptions) (*saving, error) {
	written := slices.DeleteFunc(slices.Clone(All), func(f *Format) bool { return !f.Writes() })
	for _, f := range written {
		if slices.Contains(f.Endings, input.Ending(name)) {
			s := &saving{ctx: ctx, name: name, format: f, options: options, stream: stream}
			return s, s.chooseScale(unit)
		}
	}
	return nil, &input.Error{File: name, Err: fmt.Errorf("the ending is not one that Hewn writes: %s", endingsOf(written))}
}

// Save writes a scene in the format of a name's ending: to stream or, if that is nil, to the named file.
func Save(ctx context.Context, stream io.Writer, name string, model *scene.Scene, options SaveOptions) error {
	s, err := newSaving(ctx, stream, name, model.Unit, options)
	if err != nil {
		return err
	}
	if s.format.writeMesh == nil {
		if options.Simplify != 0 {
			return &input.Error{File: name, Err: fmt.Errorf("only a mesh can be simplified, and %s is not a mesh format", s.format.Name)}
		}
		return s.commit(func(w io.Writer) error { return s.format.writeScene(s, w, s.rescaled(model)) })
	}
	if s.format.writePoints != nil && options.Simplify == 0 {
		if cloud, ok := cloudOf(s.rescaled(model)); ok {
			return s.commit(func(w io.Writer) error { return s.format.writePoints(s, w, cloud) })
		}
	}
	mesh, err := s.meshOf(model)
	if err != nil {
		return err
	}
	if options.Meshed != nil {
		options.Meshed(mesh)
	}
	return s.commit(func(w io.Writer) error { return s.format.writeMesh(s, w, mesh) })
}

// SaveObjects writes a scene's objects apart from each other to the named 3MF file.
func SaveObjects(ctx context.Context, name string, model *scene.Scene, options SaveOptions) error {
	s, err := newSaving(ctx, nil, name, model.Unit, options)
	if err != nil {
		return err
	}
	var objects []threemf.Object
	for _, o := range model.Objects {
		mesh, err := s.meshOf(&scene.Scene{Objects: []scene.Object{o}})
		if err != nil {
			return err
		}
		if options.Meshed != nil {
			options.Meshed(mesh)
		}
		objects = append(objects, threemf.Object{Name: o.Name, Mesh: mesh})
	}
	return s.commit(func(w io.Writer) error { return threemf.WriteObjects(w, objects) })
}

// SaveMesh writes a mesh as it is to the named file.
func SaveMesh(ctx context.Context, name string, mesh *geom.Mesh, options SaveOptions) error {
	s, err := newSaving(ctx, nil, name, 0, options)
	if err != nil {
		return err
	}
	return s.commit(func(w io.Writer) error {
		if s.format.writeMesh == nil {
			return s.format.writeScene(s, w, s.rescaled(scene.Of(csg.Mesh(mesh))))
		}
		return s.format.writeMesh(s, w, s.placed(mesh))
	})
}

// meshOf returns the triangles to write for a scene.
func (s *saving) meshOf(model *scene.Scene) (*geom.Mesh, error) {
	var solid *brep.Solid
	var err error
	mesh, stored := StoredMesh(model)
	if stored {
		solid, err = s.repair(mesh)
	} else {
		solid, err = csg.ToBrep(s.ctx, model.Union(0), csg.Options{Tolerance: s.options.Tolerance, Repaired: s.options.Repaired})
	}
	open := errors.Is(err, geom.ErrOpenMesh)
	switch {
	case open && s.options.Simplify != 0:
		return nil, fmt.Errorf("cannot simplify: %w", err)
	case open && stored && !mend.SettingsOf(s.ctx).Options.Strict:
		s.warn(fmt.Errorf("%w; it is written as it is", err))
		return s.placed(mesh), nil
	case err == nil && s.options.Simplify != 0:
		solid, err = s.simplify(solid)
	}
	if err != nil {
		return nil, err
	}
	if place := s.placement(solid.Bounds()); place != geom.Identity() {
		solid = solid.Transform(place)
	}
	mesh = solid.Mesh()
	if !s.format.storesFloat32 {
		return mesh, nil
	}
	mesh, faults, err := rounding.Float32(s.ctx, boolean.Open(solid), s.format.storesShading && len(mesh.Normals)+len(mesh.UVs) > 0)
	if err == nil && len(mesh.Triangles) == 0 && !solid.IsEmpty() {
		return nil, fmt.Errorf("the 32-bit numbers of %s would leave nothing of the model; move it nearer to the origin, or write 3MF or OBJ", s.format.Name)
	}
	if faults > 0 {
		s.warn(fmt.Errorf("some features are too fine for the 32-bit numbers of %s: %d triangles are flat or meet others", s.format.Name, faults))
	}
	return mesh, err
}

// repair returns the solid of a mesh file. Unless a width of holes is asked for, a file counts as open
// if its solid would be another model: one that lacks more than crumbs of it, or is in good part guessed.
func (s *saving) repair(mesh *geom.Mesh) (*brep.Solid, error) {
	solid, repairs, err := brep.FromMesh(s.ctx, mesh, brep.RepairOptions{})
	if err != nil {
		return nil, err
	}
	const mostGrowth = 1.4 // of the area; a tetrahedron's fourth face adds a third
	lost := repairs.Sheets + repairs.Rebuilt
	switch {
	case mend.SettingsOf(s.ctx).Options.Hole != 0:
	case repairs.Rebuilt > 0 || repairs.Sheets > 0 && !s.sheetsAreCrumbs(mesh):
		return nil, fmt.Errorf("%w: closing it would drop or replace %d of its surfaces", geom.ErrOpenMesh, lost)
	case repairs.Filled > 0 && solid.Area() > mostGrowth*mesh.Area():
		return nil, fmt.Errorf("%w: closing it would add %.0f%% to its area", geom.ErrOpenMesh, 100*(solid.Area()/mesh.Area()-1))
	}
	if repairs != (brep.Repairs{}) && s.options.Repaired != nil {
		s.options.Repaired("", repairs)
	}
	return solid, nil
}

// sheetsAreCrumbs reports whether the open sheets of a mesh are like the debris of a scan: bare, and tiny.
func (s *saving) sheetsAreCrumbs(mesh *geom.Mesh) bool {
	const share = 0.005 // of the area
	if len(mesh.UVs) > 0 {
		return false
	}
	result, err := mend.Solid(s.ctx, mesh, mend.Options{})
	return err == nil && result.Sheets.Area() < share*mesh.Area()
}

// simplify leaves room, within the distance, for a format's rounding of both meshes to float32.
func (s *saving) simplify(solid *brep.Solid) (*brep.Solid, error) {
	distance := s.options.Simplify
	if distance > 0 && !solid.IsEmpty() && s.format.storesFloat32 {
		distance = max(0, distance-tolerance.Float32.Of(solid.Bounds()))
	}
	return solid.Simplify(s.ctx, distance)
}

func (s *saving) wantsVariant() bool { return input.Ending(s.name) == s.format.variantEnding }

func (s *saving) warn(warning error) {
	if s.options.Warn != nil {
		s.options.Warn(warning)
	}
}

// commit sends what write produces to its destination, packed if the name says so.
func (s *saving) commit(write func(io.Writer) error) error {
	if strings.EqualFold(filepath.Ext(s.name), ".gz") {
		write = packed(write)
	}
	if s.stream != nil {
		return output.Stream(s.ctx, s.stream, s.name, write)
	}
	var files output.Set
	defer files.Discard()
	s.options.WriteAsset = func(name string, write func(io.Writer) error) error {
		dir, _ := filepath.Split(s.name) // not cleaned, since ".." may follow a link
		return files.Add(s.ctx, dir+name, write)
	}
	if err := files.Add(s.ctx, s.name, write); err != nil {
		return err
	}
	return files.Commit()
}

func packed(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		if err := write(packer); err != nil {
			return err
		}
		return packer.Close()
	}
}
