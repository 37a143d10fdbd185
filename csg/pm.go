package csg

import (
	"context"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/octree"
)

// ToPM returns the PM octree of s. It is exact if s has only flat faces; curved ones become facets
// as in [ToBrep]. For the way back, use [Mesh] on the tree's mesh.
func ToPM(ctx context.Context, s Solid, options Options, limits octree.PMOptions) (*octree.PM, error) {
	boundary, err := ToBrep(ctx, s, options)
	if err != nil {
		return nil, err
	}
	return brep.ToPM(ctx, boundary, limits)
}
