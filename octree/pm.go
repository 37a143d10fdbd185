package octree

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/spatial/pm"
)

// PM is a PM octree: an exact form of a polyhedron, divided until each leaf holds one vertex with
// the edges and faces that meet there, one edge with its faces, one face, or no surface at all.
// Neighbouring triangles in one plane count as one face.
//
// Features that are very close can need any depth to part them. A cell that still holds too much at
// the limits in [PMOptions] becomes a [PMCrowded] leaf and lists all of it, so the limits change
// the speed of queries and never their answers.
//
// A PM does not change once built, and is safe for concurrent queries.
type PM pm.Handle

// PMOptions limits the size of a PM octree.
type PMOptions struct {
	// Depth allows at most 2^Depth cells along the longest side. The default is 16, the most 30.
	Depth int
	// MaxBytes stops the tree at the last level that is expected to fit. The default is 32 MiB.
	// Building needs a few times as much.
	MaxBytes int
}

// NewPM returns the PM octree of the solid that a mesh encloses, once it is mended as by brep.FromMesh and
// its shells are united.
func NewPM(ctx context.Context, mesh *geom.Mesh, options PMOptions) (*PM, error) {
	if options.Depth < 0 || options.Depth > pm.MaxDepth {
		return nil, fmt.Errorf("the depth of a PM octree must be from 1 to %d, not %d", pm.MaxDepth, options.Depth)
	}
	if options.MaxBytes < 0 {
		return nil, fmt.Errorf("a PM octree cannot fit in %d bytes", options.MaxBytes)
	}
	mesh = cmp.Or(mesh, &geom.Mesh{})
	mended, err := mend.Solid(ctx, mesh, mend.Options{})
	if err != nil {
		return nil, err
	}
	united, err := mend.Unite(ctx, &mended.Body)
	if err != nil {
		return nil, err
	}
	depth, maxBytes := cmp.Or(options.Depth, 16), cmp.Or(options.MaxBytes, 32<<20)
	if !mend.Same(mesh, united) {
		mesh = united
	}
	tree, err := pm.Build(ctx, mesh, depth, maxBytes)
	if errors.Is(err, geom.ErrOpenMesh) && mesh != united {
		tree, err = pm.Build(ctx, united, depth, maxBytes)
	}
	if err != nil {
		return nil, err
	}
	wrapped := PM(pm.Wrap(tree))
	return &wrapped, nil
}

func (t *PM) tree() *pm.Tree { return pm.Of(*t) }

// Mesh returns the boundary, welded. If the tree was built from just that, it has the same triangles, in
// the same order and with the same coordinates and materials. It must not be changed.
func (t *PM) Mesh() *geom.Mesh { return t.tree().Mesh }

// Contains reports, exactly, whether p is inside the solid or on its surface.
func (t *PM) Contains(p geom.Vec3) bool { return t.Side(p) <= 0 }

// Side returns -1 if p is inside the solid, 0 if it is on the surface and +1 if it is outside. The
// answer is exact.
func (t *PM) Side(p geom.Vec3) int {
	switch {
	case t.tree().OnSurface(p):
		return 0
	case t.tree().Winding(p) > 0:
		return -1
	}
	return 1
}

// Nearest returns the point of the surface that is nearest to p, and the index in [PM.Mesh] of a
// triangle that holds it. ok is false if the solid is empty.
func (t *PM) Nearest(p geom.Vec3) (point geom.Vec3, triangle int, ok bool) {
	point, triangle = t.tree().Nearest(p)
	return point, triangle, triangle >= 0
}

// Cast returns the least distance above 0 at which a ray meets the surface from either side, and
// the index in [PM.Mesh] of the triangle there.
func (t *PM) Cast(ray geom.Ray) (distance float64, triangle int, ok bool) {
	distance, triangle = t.tree().Cast(ray)
	return distance, triangle, triangle >= 0
}

// Volume returns the volume, summed over the leaves.
func (t *PM) Volume() float64 { return t.tree().VolumeIn(geom.AllSpace()) }

// VolumeIn returns the volume of the part of the solid that is in a box, such as below a waterline.
func (t *PM) VolumeIn(box geom.Box) float64 { return t.tree().VolumeIn(box) }

// Validate checks the six criteria of a PM octree, the triangles of every leaf, and which side of
// the surface the others are on. Only leaves on the last level may be crowded.
func (t *PM) Validate() error { return t.tree().Validate() }

// PMKind tells what a leaf of a PM octree holds.
type PMKind uint8

// The kinds of leaf.
const (
	PMEmpty   PMKind = iota // outside the solid
	PMFace                  // one face
	PMEdge                  // one edge, and faces that meet there
	PMVertex                // one vertex, and edges and faces that meet there
	PMCrowded               // more than that, on the last level
	PMFull                  // inside the solid
)

// PMLeaf is a leaf of a PM octree.
type PMLeaf struct {
	Box   geom.Box
	Kind  PMKind
	Depth int
	// Triangles holds the indices in [PM.Mesh] of those that touch Box. It must not be changed.
	Triangles []int32
}

// Leaves yields the leaves in Morton order.
func (t *PM) Leaves() iter.Seq[PMLeaf] {
	return func(yield func(PMLeaf) bool) {
		for leaf := range t.tree().Leaves {
			kind := PMKind(leaf.Kind)
			if leaf.Winding != 0 {
				kind = PMFull
			}
			if !yield(PMLeaf{leaf.Box, kind, leaf.Depth, leaf.Triangles}) {
				return
			}
		}
	}
}

// PMStats is the size of a PM octree.
type PMStats struct {
	Nodes, Leaves, Depth int
	// Bytes counts the nodes, at four each, and the leaves' lists of triangles, but not the mesh.
	Bytes int
	// The leaves that hold surface, by kind.
	Faces, Edges, Vertices, Crowded int
}

// Stats returns the size of the tree.
func (t *PM) Stats() PMStats {
	nodes, leaves := t.tree().Census()
	return PMStats{
		Nodes: nodes, Leaves: nodes - (nodes-1)/8, Depth: t.tree().Depth, Bytes: t.tree().Bytes(),
		Faces: leaves[pm.Face], Edges: leaves[pm.Edge], Vertices: leaves[pm.Vertex], Crowded: leaves[pm.Crowded],
	}
}
