package octree

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/spatial/pointtree"
)

// Points is a bucket PR octree: a cube that is cut into eighths until each holds few points. Equal
// points are all kept, in one leaf. It takes 28 bytes a point and 64 a node.
//
// It does not change once built, and any number of goroutines may query it. Queries name points by
// their index in the slice given to [NewPoints]. Those from a place that is not finite find nothing.
type Points struct{ tree pointtree.Tree }

// PointsOptions adjusts [NewPoints]. The zero value is the default.
type PointsOptions struct {
	// Bucket is the most points that a leaf holds, unless they are equal. Zero means 48.
	Bucket int
}

// NearPoint is a point that a query found, and how far away it is.
type NearPoint struct {
	Index    int
	Distance float64
}

// NewPoints returns the octree of a copy of the points. A coordinate that is NaN or beyond ±1e150 is an error.
func NewPoints(ctx context.Context, points []geom.Vec3, options PointsOptions) (*Points, error) {
	if options.Bucket < 0 {
		return nil, fmt.Errorf("the size of a bucket is %d; it cannot be negative", options.Bucket)
	}
	tree, err := pointtree.New(ctx, points, cmp.Or(options.Bucket, 48))
	if err != nil {
		return nil, err
	}
	return &Points{*tree}, nil
}

// Len returns the number of points.
func (t *Points) Len() int { return len(t.tree.Points) }

// Validate reports the first broken rule of the structure, or nil.
func (t *Points) Validate() error { return t.tree.Validate() }

// InBox yields the index of each point in a box or on its surface, in no particular order.
func (t *Points) InBox(box geom.Box) iter.Seq[int] {
	return func(yield func(int) bool) {
		t.tree.InBox(box, func(at uint32) bool { return yield(int(t.tree.Index[at])) })
	}
}

// Within yields each point that is no farther from p than a radius, in no particular order.
func (t *Points) Within(p geom.Vec3, radius float64) iter.Seq[NearPoint] {
	return func(yield func(NearPoint) bool) {
		t.tree.Within(p, radius, func(f pointtree.Found) bool { return yield(t.near(f)) })
	}
}

// Nearest returns a point that is nearest to p, and whether there is any.
func (t *Points) Nearest(p geom.Vec3) (NearPoint, bool) {
	var best [1]pointtree.Found
	if len(t.tree.Nearest(p, best[:])) == 0 {
		return NearPoint{}, false
	}
	return t.near(best[0]), true
}

// AppendNearest appends the k points nearest to p, or all if there are fewer, to dst, nearest first.
func (t *Points) AppendNearest(dst []NearPoint, p geom.Vec3, k int) []NearPoint {
	var best [64]pointtree.Found
	if k <= len(best) {
		for _, f := range t.tree.Nearest(p, best[:max(k, 0)]) {
			dst = append(dst, t.near(f))
		}
		return dst
	}
	for near := range t.ByDistance(p) {
		dst, k = append(dst, near), k-1
		if k == 0 {
			break
		}
	}
	return dst
}

// ByDistance yields every point, nearest to p first. It searches only as far as the loop goes, so it
// suits a search for the nearest point that passes some test.
func (t *Points) ByDistance(p geom.Vec3) iter.Seq[NearPoint] {
	return func(yield func(NearPoint) bool) {
		t.tree.ByDistance(p, func(f pointtree.Found) bool { return yield(t.near(f)) })
	}
}

func (t *Points) near(f pointtree.Found) NearPoint {
	return NearPoint{int(t.tree.Index[f.At]), math.Sqrt(f.Square)}
}
