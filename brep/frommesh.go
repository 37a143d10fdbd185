package brep

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// RepairOptions adjusts [FromMesh]. The zero value suits most files.
type RepairOptions struct {
	// Weld is the distance within which vertices on the rims of cracks are joined. Zero is a
	// millionth of the mesh's size, and a negative value joins only equal vertices.
	Weld float64
	// Hole is the width of the widest hole to fill. Zero is a tenth of the mesh's size, and a
	// negative value fills none.
	Hole float64
}

// Repairs counts what [FromMesh] had to change.
type Repairs struct {
	// Welded counts vertices that were joined with an equal or near one.
	Welded int
	// Dropped counts triangles that had no area or repeated another.
	Dropped int
	// Reoriented counts triangles that faced inward.
	Reoriented int
	// SplitEdges and SplitVertices count the edges at which more than two triangles met, and the
	// copies of vertices that were made for surfaces that touch.
	SplitEdges, SplitVertices int
	// Filled counts holes, and cracks where a vertex lay within another triangle's edge.
	Filled int
}

// String lists the repairs in words. It is empty if there were none.
func (r Repairs) String() string {
	var words []string
	add := func(n int, one, many string) {
		if n == 1 {
			words = append(words, one)
		} else if n > 1 {
			words = append(words, fmt.Sprintf(many, n))
		}
	}
	add(r.Welded, "welded 1 vertex", "welded %d vertices")
	add(r.Dropped, "dropped 1 flat or repeated triangle", "dropped %d flat or repeated triangles")
	add(r.Reoriented, "reoriented 1 triangle", "reoriented %d triangles")
	add(r.SplitEdges, "split 1 shared edge", "split %d shared edges")
	add(r.SplitVertices, "split 1 shared vertex", "split %d shared vertices")
	add(r.Filled, "filled 1 hole", "filled %d holes")
	return strings.Join(words, ", ")
}

// OpenError says that a mesh encloses no solid, and where.
type OpenError struct {
	// Edges is the number of edges that lack a second triangle. One runs between From and To.
	Edges    int
	From, To geom.Vec3
}

// Error returns the message.
func (e *OpenError) Error() string {
	return fmt.Sprintf("the mesh is not a closed solid: it is open along %d edges, such as the one from %v to %v", e.Edges, e.From, e.To)
}

// Is reports whether target is [geom.ErrOpenMesh].
func (e *OpenError) Is(target error) bool { return target == geom.ErrOpenMesh }

func openError(m *geom.Mesh, pairs halfedge.Pairing) error {
	h := int32(slices.Index(pairs.Twins, halfedge.None))
	return &OpenError{pairs.Open, m.Vertices[halfedge.From(m.Triangles, h)], m.Vertices[halfedge.To(m.Triangles, h)]}
}

// FromMesh returns the solid that m encloses, and what had to be repaired. Cavities are kept, and
// shells that overlap are not united. If m stays open, the error is an [*OpenError].
//
// A mesh that needs no repair is kept as it is, not copied. Materials, normals and UVs survive.
func FromMesh(ctx context.Context, m *geom.Mesh, options RepairOptions) (*Solid, Repairs, error) {
	if err := m.Validate(); err != nil {
		return nil, Repairs{}, err
	}
	r := &repair{mesh: *m, options: options}
	m = &r.mesh
	if !halfedge.IsManifold(m.Triangles, len(m.Vertices)) {
		if err := r.makeManifold(ctx); err != nil {
			return nil, r.Repairs, err
		}
	}
	volume, flat := survey(m)
	if len(flat) > 0 && len(m.Normals)+len(m.UVs) == 0 {
		r.own()
		r.Dropped += halfedge.FlipFlat(m, halfedge.Pair(m.Triangles, len(m.Vertices)).Twins, flat, 0, 0)
	}
	_, shells := shellNumbers(m)
	overlapping := false
	if shells > 1 || volume < 0 {
		n := nest(m)
		for _, shell := range n.inverted() {
			n.volumes[shell] = -n.volumes[shell]
			for _, t := range n.shells.At(int(shell)) {
				r.flip(t)
			}
		}
		overlapping = n.overlap()
	}
	return newSolid(m, overlapping), r.Repairs, ctx.Err()
}

func (r *repair) makeManifold(ctx context.Context) (err error) {
	r.own()
	m := &r.mesh
	pairs := halfedge.Pair(m.Triangles, len(m.Vertices))
	if pairs.Open > 0 {
		if pairs, err = r.close(ctx); err != nil {
			return err
		}
	}
	before := len(m.Vertices)
	r.SplitEdges = halfedge.Separate(m, pairs, 0)
	r.SplitVertices = len(m.Vertices) - before
	dropUnused(m, make([]uint32, len(m.Vertices)))
	return nil
}

// survey returns six times the volume of m, and the triangles without area.
func survey(m *geom.Mesh) (volume float64, flat []int32) {
	if len(m.Triangles) == 0 {
		return 0, nil
	}
	apex, _, _ := m.Triangle(0)
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		normal := b.Sub(a).Cross(c.Sub(a))
		volume += normal.Dot(a.Sub(apex))
		if normal == (geom.Vec3{}) {
			flat = append(flat, int32(i))
		}
	}
	return volume, flat
}

// repair is a mesh that is being mended.
type repair struct {
	Repairs
	options RepairOptions
	mesh    geom.Mesh
	// owned tells that the mesh no longer shares memory with the caller's.
	owned   bool
	flipped []bool
}

func (r *repair) own() {
	if m := &r.mesh; !r.owned {
		m.Vertices, m.Triangles, m.Materials = slices.Clone(m.Vertices), slices.Clone(m.Triangles), slices.Clone(m.Materials)
		m.Normals, m.UVs, r.owned = slices.Clone(m.Normals), slices.Clone(m.UVs), true
		if len(m.Materials) == 0 {
			m.Materials = nil
		}
	}
}

// flip makes a triangle face the other way.
func (r *repair) flip(t int32) {
	r.own()
	m := &r.mesh
	m.Triangles[t][1], m.Triangles[t][2] = m.Triangles[t][2], m.Triangles[t][1]
	if int(t) < len(m.UVs) {
		m.UVs[t][1], m.UVs[t][2] = m.UVs[t][2], m.UVs[t][1]
	}
	if int(t) < len(m.Normals) {
		m.Normals[t] = [3]geom.Vec3{}
	}
	if r.flipped == nil {
		r.flipped = make([]bool, len(m.Triangles))
	}
	if int(t) >= len(r.flipped) { // it fills a hole
		return
	}
	r.flipped[t] = !r.flipped[t]
	if r.flipped[t] {
		r.Reoriented++
	} else {
		r.Reoriented--
	}
}
