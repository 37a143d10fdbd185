package octree

import (
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Union returns the voxels that are solid in a or in b. Where both are, a gives the material.
//
// If the two have the same grid, so has the result, and the work is at most one visit to each node.
// Otherwise the result has a's voxels, on a grid that is enlarged if need be, and b is sampled at
// their centres.
func Union(ctx context.Context, a, b *Region) (*Region, error) {
	if a.grid != b.grid && !b.IsEmpty() {
		if more := b.Bounds(); !a.grid.holds(more) {
			var err error
			if a, err = a.Resample(ctx, a.grid.covering(a.Bounds().Union(more)), geom.Identity()); err != nil {
				return nil, err
			}
		}
	}
	return combineRegions(ctx, a, b, (*regionMerge).union)
}

// Intersection returns the voxels of a that are solid in b too. The result has a's grid and
// materials. If b has another grid, it is sampled at the centres of a's voxels.
func Intersection(ctx context.Context, a, b *Region) (*Region, error) {
	return combineRegions(ctx, a, b, (*regionMerge).intersection)
}

// Difference returns the voxels of a that are empty in b. Grid and materials are as for [Intersection].
func Difference(ctx context.Context, a, b *Region) (*Region, error) {
	return combineRegions(ctx, a, b, (*regionMerge).difference)
}

// Complement returns the empty voxels of the grid as a solid without a material.
func (r *Region) Complement() *Region {
	names := make([]regionNode, len(r.palette.materials))
	names[emptyLeaf] = plainLeaf
	result := emptyRegion(r.grid)
	return result.rooted(result.graft(r, r.nodes[rootSlot], names))
}

// Plain returns a copy of r without its materials.
func (r *Region) Plain() *Region {
	names := slices.Repeat([]regionNode{plainLeaf}, len(r.palette.materials))
	names[emptyLeaf] = emptyLeaf
	result := emptyRegion(r.grid)
	return result.rooted(result.graft(r, r.nodes[rootSlot], names))
}

// regionMerge walks two trees over one grid together. Each rule gives the result for a pair of nodes,
// unless that takes a look at their children.
type regionMerge struct {
	a, b, result   *Region
	aNames, bNames []regionNode
	rule           func(m *regionMerge, a, b regionNode) (result regionNode, settled bool)
}

func combineRegions(ctx context.Context, a, b *Region, rule func(m *regionMerge, a, b regionNode) (regionNode, bool)) (*Region, error) {
	err := ctx.Err()
	if a.grid != b.grid {
		b, err = b.Resample(ctx, a.grid, geom.Identity())
	}
	if err != nil {
		return nil, err
	}
	result := emptyRegion(a.grid)
	result.nodes = make([]regionNode, 8, max(len(a.nodes), len(b.nodes)))
	m := &regionMerge{a, b, result, result.palette.adopt(&a.palette), result.palette.adopt(&b.palette), rule}
	root, settled := rule(m, a.nodes[rootSlot], b.nodes[rootSlot])
	if !settled {
		root = m.descend(a.nodes[rootSlot], b.nodes[rootSlot])
	}
	return result.rooted(root), nil
}

func (m *regionMerge) descend(a, b regionNode) regionNode {
	children, others := m.a.childrenOf(a), m.b.childrenOf(b)
	for i, child := range children {
		n, settled := m.rule(m, child, others[i])
		if !settled {
			n = m.descend(child, others[i])
		}
		children[i] = n
	}
	return m.result.join(&children)
}

// childrenOf returns the children of a branch, or a leaf eight times.
func (r *Region) childrenOf(n regionNode) [8]regionNode {
	if n.isLeaf() {
		return [8]regionNode{n, n, n, n, n, n, n, n}
	}
	return *r.group(n)
}

func (m *regionMerge) fromA(n regionNode) regionNode { return m.result.graft(m.a, n, m.aNames) }

func (m *regionMerge) union(a, b regionNode) (regionNode, bool) {
	switch {
	case a == emptyLeaf:
		return m.result.graft(m.b, b, m.bNames), true
	case a.isLeaf() || b == emptyLeaf:
		return m.fromA(a), true
	case b.isLeaf() && len(m.result.palette.materials) == 2: // no material of a's could show
		return plainLeaf, true
	}
	return 0, false
}

func (m *regionMerge) intersection(a, b regionNode) (regionNode, bool) {
	switch {
	case a == emptyLeaf || b == emptyLeaf:
		return emptyLeaf, true
	case b.isLeaf():
		return m.fromA(a), true
	}
	return 0, false
}

func (m *regionMerge) difference(a, b regionNode) (regionNode, bool) {
	switch {
	case b == emptyLeaf:
		return m.fromA(a), true
	case a == emptyLeaf || b.isLeaf():
		return emptyLeaf, true
	}
	return 0, false
}
