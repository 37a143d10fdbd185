package scene

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/clash"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// ContactKind tells how two objects meet.
type ContactKind uint8

// The kinds of contact, from the mildest.
const (
	// Resting objects touch at time 0 and never overlap. They may slide, turn or part.
	Resting ContactKind = iota + 1
	// Touching objects start apart and come into contact, but never overlap.
	Touching
	// Overlapping objects share some volume at some time.
	Overlapping
)

// String returns "resting", "touching" or "overlapping".
func (k ContactKind) String() string {
	switch k {
	case Resting:
		return "resting"
	case Touching:
		return "touching"
	case Overlapping:
		return "overlapping"
	}
	return fmt.Sprintf("ContactKind(%d)", uint8(k))
}

// Contact is the first meeting of two objects.
type Contact struct {
	// A and B index the scene's Objects, and A is the lower.
	A, B int
	Kind ContactKind
	// Time is never later than the first contact, and about 1e-6 earlier. If the objects rest against
	// each other at first and overlap later, it is when the overlap begins.
	Time float64
	// Point is where they meet at that time.
	Point geom.Vec3
	// Tolerance is the one that Kind was judged by. It is greater than was asked for if that was below
	// rounding, or if unlike curved surfaces lie flush over an area too wide to search that finely.
	Tolerance float64
	// Unsure is set if the objects pass so close, for so long, that the search used up its budget.
	// Kind then errs toward the worse, and Time toward the earlier.
	Unsure bool
}

// ClashOptions tunes [Scene.Clash].
type ClashOptions struct {
	// Tolerance is the distance below which a gap counts as touch, and an overlap as no more than
	// touch. A gap is the true distance between the objects. The default is a millionth of the smaller
	// object of each pair, or a little more if it is far from the origin, so that coordinates
	// rounded to float32 stay flush.
	Tolerance float64
	// Progress, if not nil, is told how many of the pairs that come near each other are done. It may
	// be called from several goroutines at once.
	Progress func(done, total int)
}

// Clash returns the first contact of every pair of objects that meet between time 0 and time 1,
// the earliest first. Time is searched as a fourth dimension, not sampled, so nothing is too thin or
// too fast to be found. Curved primitives are taken exactly, and an open mesh as a bare surface.
func (s *Scene) Clash(ctx context.Context, options ClashOptions) ([]Contact, error) {
	if !(options.Tolerance >= 0) || math.IsInf(options.Tolerance, 0) {
		return nil, fmt.Errorf("the tolerance is %g; it must be finite and not negative", options.Tolerance)
	}
	contacts, err := comparePairs(ctx, s, options.Tolerance, options.Progress, func(a, b int, first, second *clash.Body) (Contact, error) {
		m, err := clash.Meet(ctx, first, second, options.Tolerance)
		c := Contact{A: a, B: b, Time: m.Time, Point: m.Point, Tolerance: m.Tolerance, Unsure: m.Unsure}
		switch {
		case m.Overlap:
			c.Kind = Overlapping
		case m.Resting:
			c.Kind = Resting
		case m.Touch:
			c.Kind = Touching
		}
		return c, err
	})
	if err != nil {
		return nil, err
	}
	contacts = slices.DeleteFunc(contacts, func(c Contact) bool { return c.Kind == 0 })
	slices.SortFunc(contacts, func(c, d Contact) int { return cmp.Or(cmp.Compare(c.Time, d.Time), c.A-d.A, c.B-d.B) })
	return contacts, nil
}

// comparePairs compares the pairs of objects whose paths may come within a distance, in parallel.
func comparePairs[T any](ctx context.Context, s *Scene, within float64, progress func(done, total int),
	compare func(a, b int, first, second *clash.Body) (T, error),
) ([]T, error) {
	bodies := make([]*clash.Body, len(s.Objects))
	err := parallel.For(ctx, len(bodies), func(_, i int) (err error) {
		bodies[i], err = s.Objects[i].body(ctx)
		if err != nil && ctx.Err() == nil {
			return fmt.Errorf("%s: %w", s.ObjectName(i), err)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	pairs := nearPairs(bodies, within)
	results := make([]T, len(pairs))
	var done atomic.Int64
	return results, parallel.For(ctx, len(pairs), func(_, i int) (err error) {
		a, b := pairs[i][0], pairs[i][1]
		results[i], err = compare(a, b, bodies[a], bodies[b])
		if err != nil && ctx.Err() == nil {
			return fmt.Errorf("%s and %s: %w", s.ObjectName(a), s.ObjectName(b), err)
		}
		if progress != nil {
			progress(int(done.Add(1)), len(pairs))
		}
		return err
	})
}

// ObjectName returns the name of the object at an index, or if it has none, "object 1" for the first.
func (s *Scene) ObjectName(index int) string {
	return cmp.Or(s.Objects[index].Name, fmt.Sprintf("object %d", index+1))
}

func (o Object) body(ctx context.Context) (*clash.Body, error) {
	spin := o.Motion.Spin
	m := clash.Motion{Slide: o.Motion.Translate}
	if spin.Degrees != 0 {
		m.Axis, m.Center, m.Degrees = spin.Axis.Unit(), spin.Center, spin.Degrees
		if m.Axis == (geom.Vec3{}) {
			return nil, errors.New("the spin has no axis")
		}
	}
	if !m.Slide.IsFinite() || !m.Axis.IsFinite() || !m.Center.IsFinite() || m.Degrees*0 != 0 {
		return nil, errors.New("the motion holds a number that is not finite")
	}
	return clash.NewBody(ctx, graph.Of(o.Solid), m, facets)
}

// facets is the [clash.Mesher] of a scene.
func facets(ctx context.Context, n *graph.Node, chordError float64) (*brep.Solid, error) {
	return csg.ToBrep(ctx, csg.Solid(graph.Wrap(n)), csg.Options{Tolerance: chordError})
}

// nearPairs returns the pairs whose paths come near each other, by sweep and prune along the axis
// on which the objects are most spread out.
func nearPairs(bodies []*clash.Body, tolerance float64) (pairs [][2]int) {
	var order []int
	paths := make([]geom.Box, len(bodies))
	centers := geom.BoxOf()
	for i, b := range bodies {
		paths[i] = b.Path(tolerance)
		if !paths[i].IsEmpty() {
			order = append(order, i)
		}
		if paths[i].IsFinite() {
			centers = centers.Extend(paths[i].Center())
		}
	}
	axis := centers.Size().MajorAxis()
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(paths[i].Min.At(axis), paths[j].Min.At(axis)) })
	for k, i := range order {
		for _, j := range order[k+1:] {
			if paths[j].Min.At(axis) > paths[i].Max.At(axis) {
				break
			}
			if paths[i].Overlaps(paths[j]) {
				pairs = append(pairs, [2]int{min(i, j), max(i, j)})
			}
		}
	}
	return pairs
}
