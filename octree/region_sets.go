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
	return combineRegions(ctx, a, b, setUnion)
}

// Intersection returns the voxels of a that are solid in b too. The result has a's grid and
// materials. If b has another grid, it is sampled at the centres of a's voxels.
func Intersection(ctx context.Context, a, b *Region) (*Region, error) {
	return combineRegions(ctx, a, b, setIntersection)
}

// Difference returns the voxels of a that are empty in b. Grid and materials are as for [Intersection].
func Difference(ctx context.Context, a, b *Region) (*Region, error) {
	return combineRegions(ctx, a, b, setDifference)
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

// A setOperation says what becomes of a leaf, by where the operands are solid: bit 1 is for a alone,
// bit 2 for b alone and bit 3 for both. A set bit keeps the leaf, with a's material if a is solid.
type setOperation uint8

const (
	setUnion        setOperation = 0b1110
	setIntersection setOperation = 0b1000
	setDifference   setOperation = 0b0010
)

// keeps returns 1 or 0, given 1 for each operand that is solid.
func (op setOperation) keeps(a, b uint64) regionNode { return regionNode(op >> ((a | b<<1) & 3) & 1) }

// regionMerge walks two trees over one grid together.
type regionMerge struct {
	a, b, result   *Region
	aNames, bNames []regionNode
	op             setOperation
}

func combineRegions(ctx context.Context, a, b *Region, op setOperation) (*Region, error) {
	err := ctx.Err()
	if a.grid != b.grid {
		b, err = b.Resample(ctx, a.grid, geom.Identity())
	}
	if err != nil {
		return nil, err
	}
	result := emptyRegion(a.grid)
	room := map[setOperation]int{setUnion: len(a.nodes) + len(b.nodes), setIntersection: min(len(a.nodes), len(b.nodes)) / 2, setDifference: len(a.nodes) + len(b.nodes)/4}
	result.nodes = slices.Grow(result.nodes, room[op])
	m := &regionMerge{a, b, result, result.palette.adopt(&a.palette), result.palette.adopt(&b.palette), op}
	return result.rooted(m.merge(a.nodes[rootSlot], b.nodes[rootSlot])), nil
}

// leaf merges two leaves, without branching.
func (m *regionMerge) leaf(a, b regionNode) regionNode {
	return (m.aNames[a] | m.bNames[b]&regionNode(a.filled()-1)) & -m.op.keeps(a.filled(), b.filled())
}

// merge goes down only where both nodes are branches, or where a leaf shows through a branch.
func (m *regionMerge) merge(a, b regionNode) regionNode {
	switch {
	case a.isLeaf() && b.isLeaf():
		return m.leaf(a, b)
	case a.isLeaf():
		without, with := m.leaf(a, emptyLeaf), m.op.keeps(a.filled(), 1)
		if without.filled() == uint64(with) {
			return without
		}
		if a == emptyLeaf {
			return m.result.graft(m.b, b, m.bNames)
		}
	case b.isLeaf() && m.op.keeps(0, b.filled()) == 0:
		if m.op.keeps(1, b.filled()) == 0 {
			return emptyLeaf
		}
		return m.result.graft(m.a, a, m.aNames)
	case b.isLeaf() && len(m.result.palette.materials) == 2: // a union in which no material of a's could show
		return plainLeaf
	}
	children, others := m.a.childrenOf(a), m.b.childrenOf(b)
	for i, child := range children {
		if (child | others[i]).isLeaf() {
			children[i] = m.leaf(child, others[i])
		} else {
			children[i] = m.merge(child, others[i])
		}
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
