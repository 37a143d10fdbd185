package octree

import (
	"iter"
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// Crossing is a place where a ray passes between empty and solid voxels.
type Crossing struct {
	// T is the ray's parameter.
	T float64
	// Normal is the unit normal that points out of the solid. It lies along an axis, and against
	// the ray where the ray enters.
	Normal geom.Vec3
	// Voxel is the solid voxel whose face is crossed, and Material its material.
	Voxel    Cell
	Material *material.Material
}

// Cast returns the first crossing with T > 0. A ray that starts in the solid finds its way out.
func (r *Region) Cast(ray geom.Ray) (first Crossing, found bool) {
	return r.CastBetween(ray, 0, math.Inf(1))
}

// CastBetween returns the first crossing with after < T < limit.
func (r *Region) CastBetween(ray geom.Ray, after, limit float64) (first Crossing, found bool) {
	var walk regionWalk
	if !walk.start(r, ray, after, limit) {
		return Crossing{}, false
	}
	return walk.next()
}

// Crossings yields the crossings with T > 0 in order. They enter and leave by turns.
func (r *Region) Crossings(ray geom.Ray) iter.Seq[Crossing] {
	return func(yield func(Crossing) bool) {
		var walk regionWalk
		for more := walk.start(r, ray, 0, math.Inf(1)); more; {
			crossing, found := walk.next()
			more = found && yield(crossing)
		}
	}
}

// regionWalk follows a ray from each leaf to its neighbour, by way of their nearest common ancestor.
//
// Axes along which the ray falls are mirrored, so that no coordinate ever decreases. The position is
// a voxel, in whole numbers, so rounding cannot make the walk stall or skip a face.
type regionWalk struct {
	region               *Region
	origin, dir, inverse [3]float64 // in voxels, mirrored
	mirror               uint32     // the mirrored axes, as the bits of an octant
	after, t, limit      float64
	voxel                [3]int
	axis                 int // of the face through which voxel was entered
	// ancestors holds voxel's ancestors by the logarithm of their size. Those from top up are current.
	ancestors [MaxDepth + 1]regionNode
	top       int
	// behind is the latest leaf in which the ray spent any time. It left by way of lastVoxel and lastAxis.
	behind    regionNode
	lastVoxel [3]int
	lastAxis  int
}

// start places the walk where the ray enters the grid, and reports whether it does.
func (w *regionWalk) start(r *Region, ray geom.Ray, after, limit float64) bool {
	origin, dir := r.grid.toVoxels(ray.Origin), ray.Dir.Scale(1/r.grid.Voxel)
	if !origin.IsFinite() || !dir.IsFinite() || dir == (geom.Vec3{}) {
		return false
	}
	w.region, w.origin, w.dir = r, origin.Array(), dir.Array()
	w.after, w.t, w.limit = after, after, limit
	side, leave := float64(r.grid.Side()), math.Inf(1)
	for axis := range 3 {
		if w.dir[axis] < 0 {
			w.origin[axis] = side - w.origin[axis]
			w.mirror |= 1 << axis
		}
		w.dir[axis] = math.Abs(w.dir[axis])
		w.inverse[axis] = 1 / w.dir[axis]
		if w.dir[axis] == 0 && w.origin[axis] >= side {
			return false
		}
		if enter := -w.origin[axis] * w.inverse[axis]; enter > w.t {
			w.t, w.axis = enter, axis
		}
		leave = min(leave, (side-w.origin[axis])*w.inverse[axis])
	}
	if !(w.t < min(leave, limit)) {
		return false
	}
	for axis := range 3 {
		w.advance(axis, r.grid.Side())
		if v := &w.voxel[axis]; *v > 0 && (float64(*v)-w.origin[axis])*w.inverse[axis] > w.t {
			*v-- // rounding has carried it through a face that is still ahead
		}
	}
	if w.t > after {
		w.voxel[w.axis] = 0
	}
	w.top = r.grid.Depth
	w.ancestors[w.top] = r.nodes[rootSlot]
	return true
}

// advance moves one coordinate of the voxel to where the ray now is, but short of end.
func (w *regionWalk) advance(axis, end int) {
	w.voxel[axis] = min(max(w.voxel[axis], int(w.origin[axis]+w.t*w.dir[axis])), end-1)
}

func (w *regionWalk) next() (crossing Crossing, found bool) {
	nodes, depth := w.region.nodes, w.region.grid.Depth
	for w.t < w.limit {
		if w.top > depth { // the ray has left the grid
			w.limit = 0
			if w.behind == emptyLeaf {
				break
			}
			return w.crossing(w.behind, w.lastVoxel, w.lastAxis, 1), true
		}
		x, y, z := w.voxel[0], w.voxel[1], w.voxel[2]
		shift := w.top
		leaf := w.ancestors[shift]
		for !leaf.isLeaf() {
			shift--
			leaf = nodes[leaf.children()+(octantOf(x, y, z, uint(shift))^w.mirror)]
			w.ancestors[shift] = leaf
		}

		inner := 1<<(shift&63) - 1
		end := [3]int{x | inner + 1, y | inner + 1, z | inner + 1}
		axis, leave := 0, (float64(end[0])-w.origin[0])*w.inverse[0]
		if t := (float64(end[1]) - w.origin[1]) * w.inverse[1]; t < leave {
			axis, leave = 1, t
		}
		if t := (float64(end[2]) - w.origin[2]) * w.inverse[2]; t < leave {
			axis, leave = 2, t
		}

		// A leaf that the ray only grazes, at an edge or a corner, does not count.
		spent := leave > w.t
		if spent {
			found = (leaf == emptyLeaf) != (w.behind == emptyLeaf) && w.t > w.after
			if found && leaf == emptyLeaf {
				crossing = w.crossing(w.behind, w.lastVoxel, w.lastAxis, 1)
			} else if found {
				crossing = w.crossing(leaf, w.voxel, w.axis, -1)
			}
			w.t, w.behind = leave, leaf
			w.advance(0, end[0])
			w.advance(1, end[1])
			w.advance(2, end[2])
			w.voxel[axis] = end[axis] - 1
			w.lastVoxel, w.lastAxis = w.voxel, axis
		}
		w.voxel[axis], w.axis = end[axis], axis
		w.top = bits.TrailingZeros(uint(end[axis])) + 1
		if found {
			return crossing, true
		}
	}
	return Crossing{}, false
}

// crossing undoes the mirroring. The normal has the given sign along the ray.
func (w *regionWalk) crossing(leaf regionNode, voxel [3]int, axis int, sign float64) Crossing {
	for i := range voxel {
		if w.mirror>>i&1 != 0 {
			voxel[i] = w.region.grid.Side() - 1 - voxel[i]
		}
	}
	if w.mirror>>axis&1 != 0 {
		sign = -sign
	}
	return Crossing{w.t, geom.Vec3{}.With(axis, sign), Cell{voxel[0], voxel[1], voxel[2], 1}, w.region.palette.materials[leaf]}
}
