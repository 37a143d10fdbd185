package csgtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/meshtree"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Both of these are relative to the size of the coordinates involved.
const (
	// coincidence is the distance within which crossings count as one event.
	coincidence = float64(tolerance.Coincident)
	// nudge is how far every ray is moved along aside, so that a ray which runs within a face is on the
	// same side of it for all the primitives that share it.
	nudge = float64(tolerance.Nudge)
)

// aside is a direction that no face of a model is likely to contain.
var aside = geom.V(0.5773502691896258, 0.7236067977499790, 0.3781437852017139)

// Cursor finds the crossings of one ray after another with trees' solids. One goroutine uses it.
type Cursor struct {
	// Kernel picks out the triangles of mesh operands.
	Kernel simd.Set

	tree       *Tree
	primitives []prune.Primitive
	// The line starts where the ray, at skipped, enters the solid's bounds, and is moved by moved.
	// All other distances here are along it.
	line           primitive.Line
	skipped, moved float64
	first, limit   float64
	tolerance      float64

	// The ray is followed in stretches, over each of which one expression holds. All crossings
	// before at have been reported.
	expr    prune.Expr
	at, end float64
	stage   stage
	walk    raytree.Walk
	walked  geom.Interval
	overlap float64 // by which stretches reach into each other

	span primitive.Span // of a lone primitive

	// ray is the current ray's serial number, and rays the last one given out.
	ray, rays uint32
	// Tori and meshes are remembered apart, and long enough to serve a whole wave of rays.
	recent    [128]recent
	costly    [2 * kernel.BatchSize]recent
	events    []event
	triangles []meshtree.Crossing
}

type stage uint8

const (
	approaching stage = iota
	walking
	finished
	alone
)

// Crossing is where a ray passes through the solid's surface.
type Crossing struct {
	T         float64
	Primitive int32
	Face      int32

	along float64 // the cursor's line
}

// Start begins a ray, and reports whether it comes near the solid before limit.
func (c *Cursor) Start(t *Tree, origin, dir geom.Vec3, limit float64) bool {
	if t.lone {
		return c.startAtLone(t, origin, dir, limit)
	}
	enter, exit := kernel.Inside(&t.Bounds, origin, dir)
	if !(enter <= exit && enter < limit) {
		return false
	}
	c.aim(t, origin, dir, enter)
	c.ray, c.events = c.newRays(1), c.events[:0]
	c.limit = limit - enter
	if exit < limit {
		c.limit = exit - enter + c.overlap
	}
	switch {
	case t.Root&raytree.Branch == 0:
		c.expr, c.end, c.stage = t.Model.Root, c.limit, finished
	case t.beyond == nil:
		c.expr, c.stage, c.walked = nil, walking, geom.Interval{Max: c.limit}
		c.walk.Start(t.Tree, c.line.Origin, dir, 0)
	default:
		c.expr, c.end, c.stage = t.beyond, c.limit, finished
		c.walked = t.walked.Clip(c.line.Ray).Intersect(geom.Interval{Max: c.limit})
		if !c.walked.IsEmpty() {
			c.end, c.stage = c.walked.Min, approaching
			if c.end == 0 {
				c.expr = nil
			}
		}
	}
	return true
}

// aim sets the line, to start where the ray is at skipped.
func (c *Cursor) aim(t *Tree, origin, dir geom.Vec3, skipped float64) {
	origin = origin.Add(dir.Scale(skipped))
	size, tScale := norm(origin)+t.magnitude, 1/norm(dir)
	c.skipped, c.moved, c.tolerance, c.overlap = skipped, nudge*size, coincidence*size*tScale, t.pad*tScale/2
	c.line.Set(origin.Add(aside.Scale(c.moved)), dir)
	c.use(t)
	c.first, c.at = c.tolerance, c.tolerance
}

func (c *Cursor) use(t *Tree) {
	if c.tree != t {
		c.tree, c.primitives = t, t.Model.Primitives
	}
}

// newRays returns the first of n serial numbers that nothing remembered has.
func (c *Cursor) newRays(n uint32) uint32 {
	if c.rays > math.MaxUint32-n {
		c.rays, c.recent, c.costly = 0, [len(c.recent)]recent{}, [len(c.costly)]recent{}
	}
	c.rays += n
	return c.rays - n + 1
}

// startAtLone is Start for a solid that is one convex primitive, such as a floor. It has no faces to
// keep together and no cells, so it needs little of the cursor.
func (c *Cursor) startAtLone(t *Tree, origin, dir geom.Vec3, limit float64) bool {
	c.use(t)
	c.line.Set(origin, dir)
	c.skipped, c.moved, c.end, c.stage = 0, 0, limit, alone
	c.at = nudge * (norm(origin) + t.magnitude) / norm(dir)
	c.span = c.primitives[t.Model.Root[0].Index].Span(&c.line)
	return c.span.Enter < c.span.Exit
}

func (c *Cursor) nextOnLone() (Crossing, bool) {
	t, face := c.span.Enter, c.span.EnterFace
	if t <= c.at {
		t, face = c.span.Exit, c.span.ExitFace
	}
	found := t > c.at && t < c.end
	c.at = t
	return Crossing{t, c.tree.Model.Root[0].Index, face, t}, found
}

func norm(v geom.Vec3) float64 { return math.Abs(v.X) + math.Abs(v.Y) + math.Abs(v.Z) }

// Next returns the ray's next crossing, if there is one before its limit.
func (c *Cursor) Next() (Crossing, bool) {
	if c.stage == alone {
		return c.nextOnLone()
	}
	for {
		if c.expr != nil {
			// The solid is classified on both sides of each event, and only a change counts.
			inside, next, cause := c.evaluate(c.expr, c.at)
			for next < c.end {
				c.at = next + c.tolerance + next*coincidence
				after, later, laterCause := c.evaluate(c.expr, c.at)
				if after != inside {
					return Crossing{c.skipped + next, int32(cause >> 32), int32(cause), next}, true
				}
				next, cause = later, laterCause
			}
		}
		if !c.nextStretch() {
			return Crossing{}, false
		}
	}
}

func (c *Cursor) nextStretch() bool {
	switch c.stage {
	case finished:
		return false
	case approaching:
		c.stage = walking
		c.walk.Start(c.tree.Tree, c.line.Origin, c.line.Dir, c.walked.Min)
	}
	from := c.walked.Max
	if c.walk.Next(c.walked.Max, raytree.Filled) {
		c.expr, from, c.end = c.tree.Leaf(c.walk.Leaf), c.walk.Enter, c.walk.Exit+c.overlap
		if last := c.walked.Max; c.end > last {
			c.end = last
		}
	} else {
		c.expr, c.end, c.stage = c.tree.beyond, c.limit, finished
	}
	from -= c.overlap
	if from > c.at {
		c.at = from
	}
	return true
}

// Place describes a crossing of the current ray. A ray that starts as far as clearance from the
// surface is on its own side of it.
func (c *Cursor) Place(x Crossing) (t float64, point, normal geom.Vec3, clearance float64) {
	p := &c.primitives[x.Primitive]
	point = c.line.Origin.Add(c.line.Dir.Scale(x.along))
	normal = p.Normal(point, x.Face)
	if p.Negated {
		normal = normal.Neg()
	}
	if c.stage == alone { // where the line was not brought close first
		return x.T, point, normal, 4*coincidence*(norm(point)+c.tree.magnitude) + tolerance.Chain.Times(norm(c.line.Origin))
	}
	// Undo the nudge, by sliding along the surface to where the true ray meets it.
	if slide := c.moved * normal.Dot(aside) / normal.Dot(c.line.Dir); math.Abs(slide) < c.tolerance {
		x.along += slide
		point = c.line.Origin.Add(c.line.Dir.Scale(x.along)).Sub(aside.Scale(c.moved))
	}
	return c.skipped + x.along, point, normal, 4 * coincidence * (norm(point) + norm(c.line.Origin) + c.tree.magnitude)
}
