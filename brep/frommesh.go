package brep

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/mend"
)

// RepairOptions adjusts [FromMesh]. The zero value suits most files.
type RepairOptions struct {
	// Weld is the width of the widest crack to close by joining its rims. No vertex moves so far that a
	// feature collapses. Zero is a hundredth of the mesh's size, and a negative value joins only equal vertices.
	Weld float64
	// Hole is the width of the widest hole to fill. Zero fills all, and a negative value none.
	Hole float64
	// Strict refuses a mesh whose shape would have to be guessed: no hole is filled, nothing is left out
	// but repeated triangles, and a Weld of zero is a millionth of the mesh's size.
	Strict bool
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
	// Trimmed counts the triangles of fins and inner walls, which were dropped.
	Trimmed int
	// Sheets counts open surfaces that enclose nothing, and are no part of the solid.
	Sheets int
	// Rebuilt counts open surfaces that enclose space only together. They were replaced by the surface on
	// which their generalized winding number is a half, to about a 64th of its size.
	Rebuilt int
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
	add(r.Trimmed, "dropped 1 triangle of a fin or inner wall", "dropped %d triangles of fins or inner walls")
	add(r.Rebuilt, "rebuilt 1 loose piece as a coarser surface", "rebuilt %d loose pieces as a coarser surface")
	add(r.Sheets, "left 1 open sheet out of the solid", "left %d open sheets out of the solid")
	return strings.Join(words, ", ")
}

// OpenError says that a mesh encloses no solid, and where.
type OpenError struct {
	// Edges is the number of edges that lack a second triangle. One runs between From and To.
	Edges    int
	From, To geom.Vec3
}

// Error returns the message.
func (e *OpenError) Error() string { return (*mend.OpenError)(e).Error() }

// Is reports whether target is [geom.ErrOpenMesh].
func (e *OpenError) Is(target error) bool { return target == geom.ErrOpenMesh }

// FromMesh returns the solid that m encloses, and what had to be repaired: the points around which the
// mended, outward surface winds at least once. Cavities are kept, and shells that overlap are left for
// [Solid.United]. If m encloses nothing, or the options forbid closing it, the error is an [*OpenError].
//
// A mesh that needs no repair is kept as it is, not copied. Materials, normals and UVs survive.
func FromMesh(ctx context.Context, m *geom.Mesh, options RepairOptions) (*Solid, Repairs, error) {
	result, err := mend.Solid(ctx, m, mend.Options(options))
	if open, ok := errors.AsType[*mend.OpenError](err); ok {
		err = (*OpenError)(open)
	}
	if err != nil {
		return nil, Repairs(result.Repairs), err
	}
	s := &Solid{}
	*s.body() = result.Body
	return s, Repairs(result.Repairs), nil
}

// WithRepair returns a context under which all of Hewn's packages mend meshes by some options, in place of
// the zero ones. A csg.Solid keeps what is computed from it, so use the same options for all work on one.
//
// report, if not nil, is told once of each mesh in a csg.Solid that needed repair, with the label around it,
// whichever form is being made. It may be called from several goroutines at once.
func WithRepair(ctx context.Context, options RepairOptions, report func(label string, repairs Repairs)) context.Context {
	settings := mend.Settings{Options: mend.Options(options)}
	if report != nil {
		settings.Report = func(label string, repairs mend.Repairs) { report(label, Repairs(repairs)) }
	}
	return mend.With(ctx, settings)
}
