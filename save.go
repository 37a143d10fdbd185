package hewn

import (
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

// SaveOptions adjusts [Save] and [SaveMesh].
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

	// Repaired, if not nil, is told of each mesh that [Save] had to repair, with its file or label.
	Repaired func(label string, repairs brep.Repairs)
	// Warn, if not nil, is told when [Save] writes a mesh that is not closed, or loses a thin model between voxels.
	Warn func(error)
	// Meshed, if not nil, is shown the triangles that [Save] has made, before they are written.
	Meshed func(*geom.Mesh)
	// Voxelized is to a voxel file what Meshed is to a mesh.
	Voxelized func(*octree.Region)
}

// SaveMesh writes a mesh as it is, in the format of the name's ending; a further ".gz" packs it. The
// file appears whole or not at all, together with any that belong beside it, such as an OBJ's MTL.
func SaveMesh(ctx context.Context, name string, mesh *geom.Mesh, options SaveOptions) error {
	f, err := writerFor(name)
	if err != nil {
		return err
	}
	if f.writeMesh == nil {
		return saveScene(ctx, name, f, scene.Of(csg.Mesh(mesh)), options)
	}
	s := &saving{ctx: ctx, name: name, options: options}
	return s.commit(func(w io.Writer) error { return f.writeMesh(s, w, mesh) })
}

func saveScene(ctx context.Context, name string, f *format, model *scene.Scene, options SaveOptions) error {
	s := &saving{ctx: ctx, name: name, options: options}
	return s.commit(func(w io.Writer) error { return f.writeScene(s, w, model) })
}

// writerFor returns the format that writes a file of the given name.
func writerFor(name string) (*format, error) {
	for _, f := range formats {
		if f.writes() && slices.Contains(f.endings, input.Ending(name)) {
			return f, nil
		}
	}
	return nil, &Error{File: name, Err: fmt.Errorf("the ending is not one that Hewn writes: %s", endingsThat((*format).writes))}
}

// saving is the state of one call of Save or SaveMesh.
type saving struct {
	ctx     context.Context
	name    string
	options SaveOptions
	files   output.Set
}

// beside writes a further file, in the directory of the main one.
func (s *saving) beside(name string, write func(io.Writer) error) error {
	return s.files.Add(s.ctx, filepath.Join(filepath.Dir(s.name), name), write)
}

func (s *saving) commit(write func(io.Writer) error) error {
	defer s.files.Discard()
	err := s.files.Add(s.ctx, s.name, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(s.name), ".gz") {
			return write(w)
		}
		packer := gzip.NewWriter(w)
		if err := write(packer); err != nil {
			return err
		}
		return packer.Close()
	})
	if err != nil {
		return err
	}
	return s.files.Commit()
}
