package hewn

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/instance"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/scene"
)

// meshReader makes a row's read for a format that holds one mesh.
func meshReader(read func(io.Reader) (*geom.Mesh, error)) func(*opening, *input.File) (*scene.Scene, error) {
	return partsReader(func(r io.Reader) (*scene.Scene, error) {
		mesh, err := read(r)
		if err != nil {
			return nil, err
		}
		return scene.Of(csg.Mesh(mesh)), nil
	})
}

// partsReader makes a row's read for a format whose objects are all placed meshes.
func partsReader(read func(io.Reader) (*scene.Scene, error)) func(*opening, *input.File) (*scene.Scene, error) {
	return func(_ *opening, file *input.File) (*scene.Scene, error) {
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
		} else {
			recordOf(s, &record{s, s.Solids(0), meshio.CheckCount(file, "placed triangles", triangles)})
		}
		return s, nil
	}
}

// record is a scene as it came from a mesh file. It is kept on the first solid that has a mesh.
type record struct {
	scene    *scene.Scene
	solids   []csg.Solid
	tooLarge error // to be joined into one mesh
}

type recordKey struct{}

// recordOf returns the record of s, after setting it to first if there is none yet.
func recordOf(s *scene.Scene, first *record) *record {
	for _, o := range s.Objects {
		if node := graph.Of(o.Solid); node.Kind != graph.Empty {
			r, _ := graph.Memo(context.Background(), node, recordKey{}, func() (*record, error) { return first, nil }) // cannot fail
			return r
		}
	}
	return nil
}

// StoredMesh returns the triangles of a scene that [Open] read from a mesh file, each part in its place,
// neither united nor repaired. It reports false for any other scene, for one whose solids have been
// changed since, and for one whose instances add up to more than the limit on triangles.
func StoredMesh(s *scene.Scene) (*geom.Mesh, bool) {
	r := recordOf(s, nil)
	if r == nil || r.scene != s || r.tooLarge != nil || !slices.Equal(r.solids, s.Solids(0)) {
		return nil, false
	}
	return instance.Join(r.solids), true
}
