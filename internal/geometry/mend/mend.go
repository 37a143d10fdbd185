// Package mend is the one place where a mesh becomes a solid. Every form starts from what it gives: a
// closed surface that faces outward, whose inside is the points that it winds around at least once.
//
// A sound mesh is kept as it is. For any other, the remedies are tried from the mildest:
//
//  1. Equal vertices are welded, repeated triangles dropped, and neighbours made to face the same way (edges.go).
//  2. Cracks and T-junctions are zipped up, from the narrowest (cracks.go).
//  3. Fins and inner walls are dropped (trim.go).
//  4. Each surface that is still open has its holes filled (holes.go), or is left out as a sheet (pieces.go).
//  5. Pieces that enclose space only together are rebuilt by their generalized winding number (rebuild.go).
//  6. A two-sided surface loses one side, and shells that are inside out are turned (shells.go).
//
// Shells that overlap or cross themselves stay so until [Unite] is asked (unite.go).
package mend

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// Options is brep.RepairOptions, which describes the fields.
type Options struct {
	Weld, Hole float64
	Strict     bool
}

// Repairs is brep.Repairs, which describes the fields.
type Repairs struct {
	Welded, Dropped, Reoriented, SplitEdges, SplitVertices, Filled, Trimmed, Sheets, Rebuilt int
}

// OpenError is brep.OpenError, which describes the fields.
type OpenError struct {
	Edges    int
	From, To geom.Vec3
}

// Error returns the message.
func (e *OpenError) Error() string {
	return fmt.Sprintf("the mesh is not a closed solid: it is open along %d edges, such as the one from %v to %v", e.Edges, e.From, e.To)
}

// Is reports whether target is [geom.ErrOpenMesh].
func (e *OpenError) Is(target error) bool { return target == geom.ErrOpenMesh }

// Open returns the error for a mesh in which some halfedges have no twin.
func Open(m *geom.Mesh, pairs halfedge.Pairing) *OpenError {
	h := int32(slices.Index(pairs.Twins, halfedge.None))
	return &OpenError{pairs.Open, m.Vertices[halfedge.From(m.Triangles, h)], m.Vertices[halfedge.To(m.Triangles, h)]}
}

// Settings is what a context says about mending.
type Settings struct {
	// Options stand in for options that are zero.
	Options Options
	// Report, if not nil, is to be told what was done to the mesh of an expression.
	Report func(label string, repairs Repairs)
}

type settingsKey struct{}

// With returns a context that carries settings.
func With(ctx context.Context, s Settings) context.Context {
	return context.WithValue(ctx, settingsKey{}, s)
}

// SettingsOf returns the settings that ctx carries, or the zero value.
func SettingsOf(ctx context.Context) Settings {
	s, _ := ctx.Value(settingsKey{}).(Settings)
	return s
}

// Result is a mesh as a solid.
type Result struct {
	// Body shares memory with a mesh that needed no repair.
	Body    boolean.Body
	Repairs Repairs
	// Sheets holds the open sheets that were left out, or is nil.
	Sheets *geom.Mesh
}

// Solid returns the solid that m encloses. If a hole may not be filled, or m has triangles and nothing
// would be left of it, the error is an [*OpenError]. In the second case the result has the sheets.
func Solid(ctx context.Context, m *geom.Mesh, options Options) (Result, error) {
	if err := m.Validate(); err != nil {
		return Result{}, err
	}
	r := &repair{ctx: ctx, mesh: *m, options: cmp.Or(options, SettingsOf(ctx).Options)}
	err := r.run()
	for _, side := range r.sides {
		if side == turned {
			r.Reoriented++
		}
	}
	if err != nil {
		return Result{Repairs: r.Repairs, Sheets: r.sheets}, err
	}
	return Result{boolean.Body{Mesh: r.mesh, SelfIntersecting: r.overlapping, Unchecked: true}, r.Repairs, r.sheets}, ctx.Err()
}

// repair is a mesh that is being mended.
type repair struct {
	Repairs
	ctx     context.Context
	options Options
	mesh    geom.Mesh
	// sides has an entry for each triangle, and is nil while the mesh shares memory with the caller's.
	sides       []side
	sheets      *geom.Mesh
	overlapping bool
	// table is nil, or holds the edges of the mesh as it stands.
	table *edges
}

// side tells how a triangle faces, compared with the caller's mesh.
type side int8

const (
	turned side = iota - 1
	added
	unchanged
)

func (r *repair) run() error {
	m := &r.mesh
	if !halfedge.IsManifold(m.Triangles, len(m.Vertices)) {
		if err := r.makeManifold(); err != nil {
			return err
		}
	}
	volume, area, flat := survey(m)
	if len(flat) > 0 && len(m.Normals)+len(m.UVs) == 0 {
		r.own()
		r.Dropped += halfedge.FlipFlat(m, halfedge.Pair(m.Triangles, len(m.Vertices)).Twins, flat, 0, 0)
	}
	_, shells := halfedge.Connect(m.Triangles, len(m.Vertices), nil, 0).Number()
	if shells == 0 || shells == 1 && volume > 0 && !isThin(volume, area) {
		return nil
	}
	return r.orientShells()
}

func (r *repair) makeManifold() error {
	r.own()
	m := &r.mesh
	pairs := halfedge.Pair(m.Triangles, len(m.Vertices))
	if pairs.Open > 0 {
		r.weld()
		pairs = halfedge.Pair(m.Triangles, len(m.Vertices))
	}
	if pairs.Open > 0 {
		open := Open(m, pairs)
		if err := r.close(); err != nil {
			return err
		}
		if len(m.Triangles) == 0 {
			return open
		}
		pairs = halfedge.Pair(m.Triangles, len(m.Vertices))
	}
	if pairs.Open > 0 {
		r.sheets = nil
		return Open(m, pairs)
	}
	r.table = nil
	before := len(m.Vertices)
	r.SplitEdges += halfedge.Separate(m, pairs, 0)
	r.SplitVertices += len(m.Vertices) - before
	halfedge.DropUnused(m, make([]uint32, len(m.Vertices)))
	return nil
}

// close tries one remedy after another, until the mesh is closed or the options allow no more.
func (r *repair) close() error {
	remedies := []func(*edges) error{r.dropRepeats, r.reorient, r.zipCracks, r.dropRepeats, r.reorient}
	if !r.options.Strict {
		remedies = append(remedies, r.trim, r.reorient, r.closePieces)
	}
	for _, remedy := range remedies {
		e := r.edges()
		if e.closed() {
			break
		}
		if err := cmp.Or(remedy(e), r.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// survey returns the volume of m, a bound on its area, and the triangles without area.
func survey(m *geom.Mesh) (volume, area float64, flat []int32) {
	if len(m.Triangles) == 0 {
		return 0, 0, nil
	}
	apex, _, _ := m.Triangle(0)
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		normal := b.Sub(a).Cross(c.Sub(a))
		volume += normal.Dot(a.Sub(apex))
		area += shadows(normal)
		if normal == (geom.Vec3{}) {
			flat = append(flat, int32(i))
		}
	}
	return volume / 6, area / 2, flat
}

// shadows bounds the length of a vector without taking a root.
func shadows(v geom.Vec3) float64 { return math.Abs(v.X) + math.Abs(v.Y) + math.Abs(v.Z) }

func (r *repair) own() {
	if r.sides != nil {
		return
	}
	m := &r.mesh
	m.Vertices, m.Triangles, m.Materials = slices.Clone(m.Vertices), slices.Clone(m.Triangles), slices.Clone(m.Materials)
	m.Normals, m.UVs = slices.Clone(m.Normals), slices.Clone(m.UVs)
	if len(m.Materials) == 0 {
		m.Materials = nil
	}
	r.sides = slices.Repeat([]side{unchanged}, len(m.Triangles))
}

// weld joins equal vertices, and drops the triangles that then repeat a corner.
func (r *repair) weld() {
	before := halfedge.UsedVertices(&r.mesh)
	r.mesh = *r.mesh.Weld()
	r.table = nil
	r.Welded += before - len(r.mesh.Vertices)
	r.Dropped += r.drop(r.isCollapsed)
}

func (r *repair) isCollapsed(t int32) bool { return halfedge.IsCollapsed(r.mesh.Triangles[t]) }

// drop removes triangles, and returns their number.
func (r *repair) drop(unwanted func(t int32) bool) int {
	r.own()
	kept := make([]int32, 0, len(r.sides))
	for t := range int32(len(r.sides)) {
		if !unwanted(t) {
			kept = append(kept, t)
		}
	}
	dropped := len(r.sides) - len(kept)
	if dropped > 0 {
		r.mesh = *halfedge.Pick(&r.mesh, kept)
		r.sides = halfedge.Gather(r.sides, kept)
		r.table = nil
	}
	return dropped
}

// add appends triangles, which take the material of another.
func (r *repair) add(triangles [][3]uint32, like int32) {
	m := &r.mesh
	m.Triangles = append(m.Triangles, triangles...)
	m.Materials = padded(m.Materials, len(m.Triangles), m.Material(int(like)))
	m.Normals = padded(m.Normals, len(m.Triangles), [3]geom.Vec3{})
	m.UVs = padded(m.UVs, len(m.Triangles), [3]geom.Vec2{})
	r.sides = padded(r.sides, len(m.Triangles), added)
	r.table = nil
}

// padded lengthens an optional attribute to n triangles.
func padded[T any](values []T, n int, value T) []T {
	for len(values) > 0 && len(values) < n {
		values = append(values, value)
	}
	return values
}

// flip makes a triangle face the other way.
func (r *repair) flip(t int32) {
	r.own()
	m := &r.mesh
	m.Triangles[t][1], m.Triangles[t][2] = m.Triangles[t][2], m.Triangles[t][1]
	if len(m.UVs) > 0 {
		m.UVs[t][1], m.UVs[t][2] = m.UVs[t][2], m.UVs[t][1]
	}
	if len(m.Normals) > 0 {
		m.Normals[t] = [3]geom.Vec3{}
	}
	r.sides[t] = -r.sides[t]
	r.table = nil
}
