package brep

import (
	"context"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/brep/internal/simplify"
)

func checkDistance(distance float64) error {
	if !(distance >= 0) || math.IsInf(distance, 0) {
		return fmt.Errorf("the distance is %g; it must be finite and not negative", distance)
	}
	return nil
}

// Simplify returns a solid with fewer triangles, if it can, and the same shells and genus. Every point
// of either boundary is within distance of a point of the other that has the same material, and no
// triangles are made to cross. Texture coordinates are kept, but not shading normals.
//
// It collapses edges, and takes the approximation of a [PrismTree] instead where that has fewer triangles.
func (s *Solid) Simplify(ctx context.Context, distance float64) (*Solid, error) {
	if err := checkDistance(distance); err != nil {
		return nil, err
	}
	m, err := simplify.Collapse(ctx, s.stored(), distance)
	if err != nil {
		return nil, err
	}
	if simplify.IsPlain(s.stored()) && s.isBall() {
		if refined, err := simplify.Refine(ctx, s.stored(), distance, len(m.Triangles)-1); err != nil {
			return nil, err
		} else if refined != nil {
			m = refined
		}
	}
	if len(m.Triangles) == len(s.stored().Triangles) {
		return s, nil
	}
	return newSolid(m, s.body().SelfIntersecting), nil
}

func (s *Solid) isBall() bool { return s.NumShells() == 1 && s.Genus() == 0 }

// PrismTree is a hierarchy of ever closer approximations to a boundary of genus 0. Each node is a
// triangle that stands for a patch of the boundary, with a truncated pyramid around that patch.
// It is safe for concurrent use.
type PrismTree struct{ tree *simplify.PrismTree }

// NewPrismTree returns the tree of a solid with one shell and no handles. It is refined until its
// leaves are within distance of the boundary, or outnumber the solid's triangles.
func NewPrismTree(ctx context.Context, s *Solid, distance float64) (*PrismTree, error) {
	if err := checkDistance(distance); err != nil {
		return nil, err
	}
	if !s.isBall() {
		return nil, fmt.Errorf("a prism tree needs one shell of genus 0, not %d of genus %d", s.NumShells(), s.Genus())
	}
	tree, err := simplify.NewPrismTree(ctx, s.stored(), distance)
	if err != nil {
		return nil, err
	}
	return &PrismTree{tree}, nil
}

// Approximation returns the solid that the leaves' triangles bound. There is none if the refinement
// did not get within the distance, both ways, or has folded through itself, as it may in deep hollows.
// It has a material only if the original has the same one all over, and no texture.
func (t *PrismTree) Approximation() (solid *Solid, ok bool) {
	if t.tree.Coarse == nil {
		return nil, false
	}
	return newSolid(t.tree.Coarse, false), true
}

// Intersects reports, exactly, whether the two original boundaries share a point. One solid that lies
// wholly inside the other does not count.
func (t *PrismTree) Intersects(u *PrismTree) bool { return t.tree.Meets(u.tree) }

// Validate checks that the leaves share out the boundary's triangles, that each patch is made of its
// children's, and that each prism holds its patch.
func (t *PrismTree) Validate() error { return t.tree.Validate() }
