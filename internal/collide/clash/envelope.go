package clash

import (
	"context"
	"slices"
	"sync"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// Mesher returns the boundary of a bounded solid, with facets that stray by a chord error at most.
type Mesher func(ctx context.Context, n *graph.Node, chordError float64) (*brep.Solid, error)

// Limits on the primitives of an envelope. A curved one takes thousands of triangles.
const (
	fewPrimitives      = 256
	mostFlatPrimitives = 50_000
)

// hasEnvelope reports whether the body's surfaces may be asked for.
func (b *Body) hasEnvelope() bool {
	return b.mesher != nil && b.bounds.IsFinite() && (b.node.Count <= fewPrimitives || !b.curved && b.node.Count <= mostFlatPrimitives)
}

type envelopeKey mend.Options

// envelope returns a closed surface around the solid, and the body's open sheets, as far as it has either.
// Unless the body is curved, that is just its boundary.
func (b *Body) envelope(ctx context.Context) ([]*surface, error) {
	return graph.Memo(ctx, b.node, envelopeKey(mend.SettingsOf(ctx).Options), func() ([]*surface, error) {
		f := faceter{b, map[signed]*graph.Node{}}
		faceted, err := f.node(ctx, signed{b.node, false})
		if err != nil {
			return nil, err
		}
		solid, err := b.mesher(ctx, faceted, 0)
		if err != nil {
			return nil, err
		}
		all := []*surface{newSurface(solid.Mesh(), solid)}
		if b.open {
			all = append(all, newSurface(geom.Join(b.sheets(nil, b.node, geom.Identity())...), nil))
		}
		return slices.DeleteFunc(all, func(s *surface) bool { return s == nil }), nil
	})
}

// signed is a node, and whether it is taken away.
type signed struct {
	node    *graph.Node
	negated bool
}

// faceter rewrites the graph of a body with closed, flat faces alone.
type faceter struct {
	*Body
	known map[signed]*graph.Node
}

// node returns a faceted solid that holds a node, or if it is negated, one that the node holds.
func (f faceter) node(ctx context.Context, s signed) (result *graph.Node, err error) {
	n := s.node
	switch {
	case f.known[s] != nil:
		return f.known[s], nil
	case n.Kind == graph.Mesh:
		result = nodeOf(f.meshes[n].solid)
	case isCurved(n):
		result, err = f.primitive(ctx, s)
	case len(n.Children) == 0:
		result = n
	default:
		children := make([]*graph.Node, len(n.Children))
		for i, child := range n.Children {
			children[i], err = f.node(ctx, signed{child, s.negated != (n.Kind == graph.Difference && i > 0)})
			if err != nil {
				return nil, err
			}
		}
		result = n.Over(children)
	}
	f.known[s] = result
	return result, err
}

// envelopeChord is the chord error of an envelope as a share of the radius: about 100 segments in a circle.
const envelopeChord = 1e-3

// primitive is node for a curved primitive, which grows or shrinks by as much as its facets may stray.
// The ends of a cone stay, since they may be flush with other faces.
func (f faceter) primitive(ctx context.Context, s signed) (*graph.Node, error) {
	n := s.node
	grown := &graph.Node{Kind: n.Kind, Center: n.Center, Radius: n.Radius, Radius2: n.Radius2, Height: n.Height, Count: 1}
	chord, sign := envelopeChord*max(n.Radius, n.Radius2), 1.0
	if s.negated {
		sign = -1
	}
	switch {
	case n.Kind == graph.Torus:
		chord = min(chord, 2*envelopeChord*n.Radius2)
		grown.Radius2 += sign * chord
	case s.negated: // the facets of a convex solid are within it
	case n.Kind == graph.Cone:
		grown.Radius += chord
		grown.Radius2 += chord
	default:
		grown.Radius += chord
	}
	grown.Bounds = graph.ImageBounds(grown, geom.Identity())
	solid, err := f.mesher(ctx, grown, chord)
	if err != nil {
		return nil, err
	}
	return nodeOf(solid), nil
}

func nodeOf(s *brep.Solid) *graph.Node {
	if s.IsEmpty() {
		return graph.Nothing()
	}
	return &graph.Node{Kind: graph.Mesh, Mesh: s.Mesh(), Solid: s, Bounds: s.Bounds(), Count: 1}
}

func isCurved(n *graph.Node) bool {
	return n.Kind == graph.Sphere || n.Kind == graph.Cone || n.Kind == graph.Torus
}

// surface is a body's envelope at time 0, or its open sheets.
type surface struct {
	mesh   *geom.Mesh
	solid  *brep.Solid // nil if the surface is open
	tree   *bvh.Oriented
	shells container.Groups // the triangles of each connected piece
	// mitres takes each vertex inward, to a depth of 1 below its faces.
	mitres func() []geom.Vec3
}

// newSurface returns nil for a mesh without triangles.
func newSurface(m *geom.Mesh, solid *brep.Solid) *surface {
	if len(m.Triangles) == 0 {
		return nil
	}
	return &surface{
		mesh: m, solid: solid, tree: bvh.NewOriented(m), shells: halfedge.Shells(m),
		mitres: sync.OnceValue(func() []geom.Vec3 { return mitres(m) }),
	}
}

func (s *surface) contains(p geom.Vec3) bool { return s.solid != nil && s.solid.Contains(p) }
