package brep

import (
	"context"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/spatial/pm"
	"github.com/hewn3d/hewn/octree"
)

// ToPM returns the PM octree of s.
func ToPM(ctx context.Context, s *Solid, options octree.PMOptions) (*octree.PM, error) {
	return octree.NewPM(ctx, s.Mesh(), options)
}

// FromPM returns the solid that a PM octree holds. Nothing is lost, whatever the tree's depth.
func FromPM(ctx context.Context, tree *octree.PM) (*Solid, error) {
	s, _, err := FromMesh(ctx, tree.Mesh(), RepairOptions{Strict: true})
	return s, err
}

// UnionPM returns the PM octree of the points that lie in a or in b.
//
// Like [IntersectionPM] and [DifferencePM], it first descends both trees together. If their surfaces
// do not meet, each shell is kept or dropped whole, by the side of the other tree that it is on.
// Otherwise the faces are cut exactly, as by [Union].
func UnionPM(ctx context.Context, a, b *octree.PM, options octree.PMOptions) (*octree.PM, error) {
	return combinePM(ctx, a, b, [2]bool{false, false}, options, func(s, t *Solid) (*Solid, error) { return Union(ctx, s, t) })
}

// IntersectionPM returns the PM octree of the points that lie in both a and b.
func IntersectionPM(ctx context.Context, a, b *octree.PM, options octree.PMOptions) (*octree.PM, error) {
	return combinePM(ctx, a, b, [2]bool{true, true}, options, func(s, t *Solid) (*Solid, error) { return Intersection(ctx, s, t) })
}

// DifferencePM returns the PM octree of the points of a that are not in b.
func DifferencePM(ctx context.Context, a, b *octree.PM, options octree.PMOptions) (*octree.PM, error) {
	return combinePM(ctx, a, b, [2]bool{false, true}, options, func(s, t *Solid) (*Solid, error) { return Difference(ctx, s, t) })
}

// combinePM keeps the surface of each tree that is inside the other, or that which is outside it.
func combinePM(ctx context.Context, a, b *octree.PM, inside [2]bool, options octree.PMOptions,
	cut func(s, t *Solid) (*Solid, error)) (*octree.PM, error) {
	first, second := pm.Of(*a), pm.Of(*b)
	inheritsMaterials := inside[1] && len(first.Mesh.Materials) > 0
	if !inheritsMaterials && !first.Meets(second) {
		shells := geom.Join(first.Shells(second, inside[0], false), second.Shells(first, inside[1], inside[0] != inside[1]))
		return octree.NewPM(ctx, shells, options)
	}
	s, err := FromPM(ctx, a)
	if err != nil {
		return nil, err
	}
	t, err := FromPM(ctx, b)
	if err != nil {
		return nil, err
	}
	if s, err = cut(s, t); err != nil {
		return nil, err
	}
	return ToPM(ctx, s, options)
}
