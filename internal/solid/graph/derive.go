package graph

import (
	"context"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
)

// A Deriver computes the solid that a Derived node stands for. Curved operands may be approximated
// within tolerance; 0 asks for the deriver's default.
type Deriver func(ctx context.Context, tolerance float64) (*Node, error)

// Derive returns a node that is computed when first needed: a sweep, a hull, a Minkowski sum.
// bounds must hold the result, and may be all of space.
func Derive(bounds geom.Box, derive Deriver) *Node {
	return &Node{Kind: Derived, Bounds: bounds, Count: 1, HasDerived: true, derive: derive}
}

type resolvedKey float64

// Resolve returns n with every Derived node replaced by its result. Sharing is kept, operands are
// computed in parallel, and asking again gives the same nodes. tolerance is in n's own units.
func Resolve(ctx context.Context, n *Node, tolerance float64) (*Node, error) {
	if !n.HasDerived {
		return n, n.Err
	}
	return Memo(ctx, n, resolvedKey(tolerance), func() (*Node, error) {
		if n.Kind == Derived {
			result, err := n.derive(ctx, tolerance)
			if err != nil {
				return nil, err
			}
			return Resolve(ctx, result, tolerance)
		}
		if n.Kind == Placed {
			tolerance /= Stretch(*n.Transform)
		}
		children := make([]*Node, len(n.Children))
		err := parallel.For(ctx, len(children), func(_, i int) (err error) {
			children[i], err = Resolve(ctx, n.Children[i], tolerance)
			return err
		})
		if err != nil {
			return nil, err
		}
		result := n.Over(children)
		return result, result.Err
	})
}

// Over returns a node like n with other children.
func (n *Node) Over(children []*Node) *Node {
	switch n.Kind {
	case Placed:
		return Place(children[0], *n.Transform)
	case Styled:
		return WithStyle(children[0], n.Style)
	}
	return Combine(n.Kind, children)
}

// Stretch estimates the factor by which t lengthens distances at most. It is exact without shear,
// and rounded to float32 so that rotations give exactly 1.
func Stretch(t geom.Transform) float64 {
	return float64(float32(max(t.Column(0).Len(), t.Column(1).Len(), t.Column(2).Len(), ballReach(t).MaxAbs())))
}
