package csg

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// round is a surface of revolution, at one of its places in a solid.
type round struct {
	// frame takes the surface to the world, from where its axis is Z.
	frame geom.Transform
	// span holds the radii (X) and heights (Y) at which it can coincide with another.
	span geom.Rect
	// ball marks a sphere about the frame's origin, which can take any axis. Its span is its equator.
	ball bool
	facets
	// shared says that other surfaces have the same facets, and focused that it has some for the focus.
	shared, focused bool
	// node is the primitive, if it is one.
	node *graph.Node
}

// facets tells how a round surface is divided.
type facets struct {
	// around and across are the segments in a circle about the axis, and in one at right angles to those.
	around, across int
	// tilt turns a ball to its axis. The first corners are then turn degrees past +X.
	tilt  geom.Transform
	turn  float64
	polar polarCap
}

func (r *round) bounds() geom.Box {
	radius := r.span.Max.X
	box := geom.Box{Min: geom.V(-radius, -radius, r.span.Min.Y), Max: geom.V(radius, radius, r.span.Max.Y)}
	if r.ball {
		box = geom.Box{}.Grow(radius)
	}
	box = r.frame.Box(box)
	return box.Grow(tolerance.Margin.Of(box))
}

// seenFrom returns the map from the frame of r to that of other.
func (r *round) seenFrom(other *round) geom.Transform {
	inverse, _ := other.frame.Inverse()
	return r.frame.Then(inverse)
}

// meets reports whether r has the axis of other and touches its span, given the map between their frames.
func (r *round) meets(other *round, t geom.Transform) bool {
	x, y, z, origin := t.Column(0), t.Column(1), t.Column(2), t.Column(3)
	scale := x.Len()
	skew := max(math.Abs(x.Z), math.Abs(y.Z), math.Abs(y.Len()-scale), math.Abs(x.Dot(y))/scale, z.XY().Len()*scale/z.Len())
	span := geom.RectOf(geom.V2(r.span.Min.X*scale, origin.Z+r.span.Min.Y*z.Z), geom.V2(r.span.Max.X*scale, origin.Z+r.span.Max.Y*z.Z))
	slack := tolerance.Negligible * farthest(span)
	return skew <= tolerance.Negligible*scale && origin.XY().Len() <= slack && grownRect(span, slack).Overlaps(other.span)
}

// alignBall gives a ball the axis of other if they then meet, and reports whether they do.
func (r *round) alignBall(other *round) bool {
	t := r.seenFrom(other)
	scale := t.Column(0).Len()
	upright := geom.Scale(geom.V(scale, scale, scale)).Then(geom.Translate(t.Column(3)))
	back, _ := t.Inverse()
	tilt := upright.Then(back)
	tilt = geom.Frame(tilt.Column(0), tilt.Column(1), tilt.Column(2), geom.Vec3{})
	isRigid := graph.Stretch(tilt) == 1 && math.Abs(math.Abs(tilt.Det())-1) <= tolerance.Negligible
	if !isRigid || !r.meets(other, upright) {
		return false
	}
	if !r.meets(other, t) {
		r.tilt = tilt
		r.frame = tilt.Then(r.frame)
	}
	return true
}

// shareFacets gives the same facets to surfaces that have one axis and touch: as many as any of
// them needs, with corners where the first has them.
func shareFacets(rounds []round) {
	all := geom.BoxOf()
	for i := range rounds {
		all = all.Union(rounds[i].bounds())
	}
	if len(rounds) < 2 || !all.IsFinite() {
		return
	}
	scale := bvh.ScaleFor(all)
	boxes := make([]bvh.Box, len(rounds))
	for i := range rounds {
		boxes[i] = scale.Box(rounds[i].bounds())
	}
	tree := bvh.New(boxes)
	alignBalls(rounds, tree, boxes)
	sets := container.NewSets(len(rounds))
	bvh.Between(tree, tree).Run(func(i int32, others []int32) bool {
		for _, k := range others {
			if sets.Find(i) != sets.Find(k) && rounds[i].meets(&rounds[k], rounds[i].seenFrom(&rounds[k])) {
				sets.Join(i, k)
			}
		}
		return true
	})
	groups := container.Group(sets.Number())
	for g := range groups.Len() {
		members := groups.At(g)
		first := &rounds[members[0]]
		for _, i := range members {
			first.around = max(first.around, rounds[i].around)
			first.across = max(first.across, rounds[i].across)
		}
		for _, i := range members {
			r := &rounds[i]
			r.around, r.across, r.shared = first.around, first.across, len(members) > 1
			x := first.seenFrom(r).Column(0)
			r.turn = math.Remainder(math.Atan2(x.Y, x.X)*180/math.Pi, 360/float64(r.around))
			// Copies of a part are evaluated once only if their numbers are the same.
			if math.Abs(r.turn) < 180/math.Pi*tolerance.Parallel {
				r.turn = 0
			}
		}
	}
}

// alignBalls gives each ball the axis of a surface that it can meet, or else of an earlier ball.
func alignBalls(rounds []round, tree *bvh.Tree, boxes []bvh.Box) {
	rank := func(i int32) int {
		if rounds[i].ball {
			return len(rounds) + int(i)
		}
		return int(i)
	}
	var near []int32
	for i := range int32(len(rounds)) {
		if !rounds[i].ball {
			continue
		}
		near = slices.DeleteFunc(tree.Find(near[:0], boxes[i]), func(k int32) bool { return rank(k) >= rank(i) })
		slices.SortFunc(near, func(a, b int32) int { return cmp.Compare(rank(a), rank(b)) })
		for _, k := range near {
			if rounds[i].alignBall(&rounds[k]) {
				break
			}
		}
	}
}
