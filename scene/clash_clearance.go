package scene

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/clash"
)

// Clearance is the closest that two objects come.
type Clearance struct {
	// A and B index the scene's Objects, and A is the lower.
	A, B int
	// Distance is the least between them, as a rule to a millionth of itself. It is 0 if they touch or overlap.
	Distance float64
	// AtLeast is the distance that they are proved to keep: within a thousandth of Distance, or within
	// an eighth where very many facets come equally close.
	AtLeast float64
	// Time is when they are that close, and Point is halfway between them then. If Distance is 0, it
	// is their first contact.
	Time  float64
	Point geom.Vec3
	// Unsure is set if the search used up its budget, so that nothing is proved.
	Unsure bool
}

// ClearanceOptions tunes [Scene.Clearances].
type ClearanceOptions struct {
	// Within, unless it is 0, leaves out the pairs that stay further apart. That saves most of the work
	// in a scene of many objects.
	Within float64
	// Progress is as in [ClashOptions].
	Progress func(done, total int)
}

// Clearances returns the least distance between every pair of objects from time 0 to time 1, the
// closest pair first. The objects are taken as by [Scene.Clash].
func (s *Scene) Clearances(ctx context.Context, options ClearanceOptions) ([]Clearance, error) {
	if !(options.Within >= 0) {
		return nil, fmt.Errorf("the distance to look within is %g; it must not be negative", options.Within)
	}
	limit := cmp.Or(options.Within, math.Inf(1))
	all, err := comparePairs(ctx, s, limit, options.Progress, func(a, b int, first, second *clash.Body) (Clearance, error) {
		c, err := clash.Closest(ctx, first, second, limit)
		return Clearance{a, b, c.Distance, c.AtLeast, c.Time, c.Point, c.Unsure}, err
	})
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, func(c Clearance) bool { return math.IsInf(c.Distance, 1) })
	slices.SortFunc(all, func(c, d Clearance) int { return cmp.Or(cmp.Compare(c.Distance, d.Distance), c.A-d.A, c.B-d.B) })
	return all, nil
}
