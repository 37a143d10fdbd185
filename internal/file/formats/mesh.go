package formats

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/gltf"
	"github.com/hewn3d/hewn/format/obj"
	"github.com/hewn3d/hewn/format/off"
	"github.com/hewn3d/hewn/format/ply"
	"github.com/hewn3d/hewn/format/stl"
	"github.com/hewn3d/hewn/format/threemf"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/instance"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/scene"
)

// withoutAssets adapts a reader that takes a file system: an *input.File brings its own.
func withoutAssets[T *geom.Mesh | *scene.Scene](read func(io.Reader, fs.FS) (T, error)) func(io.Reader) (T, error) {
	return func(r io.Reader) (T, error) { return read(r, nil) }
}

// meshReader makes a row's read for a format that holds one mesh.
func meshReader(read func(io.Reader) (*geom.Mesh, error)) reader {
	return partsReader(func(r io.Reader) (*scene.Scene, error) {
		mesh, err := read(r)
		if err != nil {
			return nil, err
		}
		return scene.Of(csg.Mesh(mesh)), nil
	})
}

// partsReader makes a row's read for a format whose objects are all placed meshes.
func partsReader(read func(io.Reader) (*scene.Scene, error)) reader {
	return func(from *opening, file *input.File) (*scene.Scene, error) {
		s, err := read(file)
		if err != nil {
			return nil, err
		}
		names, label, triangles := meshio.Names{}, input.Safe(file.Name), int64(0)
		for i := range s.Objects {
			o := &s.Objects[i]
			if err := o.Solid.Err(); err != nil {
				return nil, err
			}
			o.Name, o.Solid = names.Unique(cmp.Or(o.Name, stem(file.Name))), o.Solid.WithLabel(label)
			if core, _, _ := graph.Unwrap(graph.Of(o.Solid)); core.Mesh != nil {
				triangles += int64(len(core.Mesh.Triangles))
			}
		}
		if triangles == 0 {
			file.Warnf(0, 0, "the file holds no triangles")
		} else if file == from.top && meshio.CheckCount(file, "placed triangles", triangles) == nil {
			storedSolids(s, s.Solids(0))
		}
		return s, nil
	}
}

type storedKey struct{}

// storedSolids returns the solids that s had when it came from a mesh file, or nil. They are kept on its
// first solid, so copies of the scene find them too. The first call for that solid sets them to first.
func storedSolids(s *scene.Scene, first []csg.Solid) []csg.Solid {
	for _, o := range s.Objects {
		if node := graph.Of(o.Solid); node.Kind != graph.Empty {
			solids, _ := graph.Memo(context.Background(), node, storedKey{}, func() ([]csg.Solid, error) { return first, nil }) // cannot fail
			return solids
		}
	}
	return nil
}

// StoredMesh is hewn.StoredMesh.
func StoredMesh(s *scene.Scene) (*geom.Mesh, bool) {
	solids := storedSolids(s, nil)
	if solids == nil || !slices.Equal(solids, s.Solids(0)) {
		return nil, false
	}
	return instance.Join(solids), true
}

func writeSTL(s *saving, w io.Writer, mesh *geom.Mesh) error {
	return stl.Write(w, mesh, stl.Options{Text: s.options.Text || s.wantsVariant(), Name: stem(s.name)})
}

func writeOBJ(s *saving, w io.Writer, mesh *geom.Mesh) error {
	if s.options.WriteAsset == nil && len(meshio.UsedMaterials(mesh)) > 0 {
		s.warn(errors.New("the materials are left out: they need an MTL file beside the OBJ, and there is no WriteAsset to take it"))
	}
	return obj.Write(w, mesh, obj.Options{Name: stem(s.name), WriteAsset: s.options.WriteAsset})
}

func writePLY(s *saving, w io.Writer, mesh *geom.Mesh) error {
	return ply.Write(w, mesh, ply.Options{Text: s.options.Text})
}

func writeOFF(_ *saving, w io.Writer, mesh *geom.Mesh) error { return off.Write(w, mesh) }

func write3MF(s *saving, w io.Writer, mesh *geom.Mesh) error {
	return threemf.Write(w, mesh, threemf.Options{Name: stem(s.name)})
}

// viewerCrease is the angle in degrees below which facets are shaded as one surface in a glTF, which
// is for looking at, and is shown flat unless it has normals.
const viewerCrease = 30

func writeGLTF(s *saving, w io.Writer, mesh *geom.Mesh) error {
	if len(mesh.Normals) == 0 && mesh.Validate() == nil {
		mesh = mesh.Smooth(viewerCrease)
	}
	return gltf.Write(w, mesh, gltf.Options{Text: s.wantsVariant(), Name: stem(s.name), Origin: s.origin})
}
