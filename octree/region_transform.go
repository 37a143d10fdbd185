package octree

import (
	"context"
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Transform returns the image of r under any shift, rotation, scale or shear. The voxels keep their
// size and stay in step with r's; the grid is the least that holds the image. Shifts by whole voxels,
// and quarter turns and mirrors that take voxels to voxels, lose nothing.
func (r *Region) Transform(ctx context.Context, t geom.Transform) (*Region, error) {
	return r.Resample(ctx, r.grid.covering(t.Box(r.Bounds())), t)
}

// Resample returns the image of r under t on another grid. Each new voxel gets the content that t
// brings to its centre. Only cells whose source is not uniform are divided, so the work follows the surface.
func (r *Region) Resample(ctx context.Context, grid Grid, t geom.Transform) (*Region, error) {
	back, ok := t.Inverse()
	if !ok {
		return nil, errors.New("the transform flattens space or is not finite")
	}
	classify := func(c Cell) (Content, bool) {
		return r.UniformIn(back.Box(grid.centers(c)))
	}
	return Build(ctx, grid, func() Classifier { return classify }, BuildOptions{})
}

// Translated returns a copy of r whose grid is moved by v. No voxel changes.
func (r *Region) Translated(v geom.Vec3) (*Region, error) {
	moved := r.Clone()
	moved.grid.Origin = r.grid.Origin.Add(v)
	if err := moved.grid.Validate(); err != nil {
		return nil, err
	}
	return moved, nil
}

// sliverOfVoxel is a share of a voxel that is well above rounding and well short of its centre.
const sliverOfVoxel = 1.0 / 16

// holds reports whether the grid covers b.
func (g Grid) holds(b geom.Box) bool {
	return encloses(g.Bounds().Grow(sliverOfVoxel*g.Voxel), b)
}

// covering returns the least grid that covers b and whose voxels line up with those of g.
func (g Grid) covering(b geom.Box) Grid {
	if b.IsEmpty() {
		return g
	}
	low := g.toVoxels(b.Min)
	low = geom.V(math.Floor(low.X+sliverOfVoxel), math.Floor(low.Y+sliverOfVoxel), math.Floor(low.Z+sliverOfVoxel))
	side := math.Ceil(g.toVoxels(b.Max).Sub(low).MaxAbs() - sliverOfVoxel)
	return Grid{Origin: g.toSpace(low), Voxel: g.Voxel, Depth: DepthFor(int(min(side, 1<<30)))}
}

// Coarsen returns a coarser level of detail: the same cube at a lesser depth. A new voxel is solid if
// at least the given share of it is, and then has the material that fills most of it. A share of 0.5
// keeps the volume best; 0 keeps every voxel that holds anything, as collision tests want; 1 keeps
// only full ones. A depth that is not less than r's gives a copy.
func (r *Region) Coarsen(depth int, share float64) *Region {
	depth = min(max(depth, 0), r.grid.Depth)
	size := 1 << (r.grid.Depth - depth)
	result := emptyRegion(Grid{r.grid.Origin, r.grid.Voxel * float64(size), depth})
	result.palette = r.palette.clone()

	tally, present := make([]uint64, len(r.palette.materials)), []regionNode(nil)
	count := func(slot uint32, c Cell) bool {
		if n := r.nodes[slot]; n != emptyLeaf {
			if tally[n] == 0 {
				present = append(present, n)
			}
			tally[n] += c.Voxels()
		}
		return true
	}
	var coarsen func(slot uint32, c Cell) regionNode
	coarsen = func(slot uint32, c Cell) regionNode {
		n := r.nodes[slot]
		if n.isLeaf() {
			return n
		}
		if c.Size > size {
			var children [8]regionNode
			for i := range children {
				children[i] = coarsen(n.children()+uint32(i), c.Child(i))
			}
			return result.join(&children)
		}
		present = present[:0]
		r.eachLeaf(slot, c, count)
		var solid, most uint64
		for _, leaf := range present {
			solid += tally[leaf]
			if tally[leaf] > most {
				n, most = leaf, tally[leaf]
			}
			tally[leaf] = 0
		}
		if float64(solid) < share*float64(c.Voxels()) {
			return emptyLeaf
		}
		return n
	}
	return result.rooted(coarsen(rootSlot, r.grid.Root()))
}
