package csgtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/kernel"
	"github.com/hewn3d/hewn/internal/meshtree"
	"github.com/hewn3d/hewn/internal/primitive"
	"github.com/hewn3d/hewn/internal/prune"
	"github.com/hewn3d/hewn/internal/raytree"
)

// Both of these are relative to the size of the coordinates involved.
const (
	// coincidence is the distance within which crossings count as one event. Placing a primitive and
	// intersecting it rounds a crossing by some 2^-50, and more as the ray grazes the surface, so this
	// keeps flush faces together down to an angle of about 1e-4.
	coincidence = 0x1p-36
	// nudge is how far every ray is moved along aside. That is well above rounding, so a ray that runs
	// within a face is on the same side of it for all the primitives that share it.
	nudge = 0x1p-42
)

// aside is a direction that no face of a model is likely to contain.
var aside = geom.V(0.5773502691896258, 0.7236067977499790, 0.3781437852017139)

// Cursor finds the crossings of one ray after another with trees' solids. One goroutine uses it.
type Cursor struct {
	// Kernel picks out the triangles of mesh operands.
	Kernel kernel.Kind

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

	serial    uint64 // of the ray, in the high half
	recent    [128]recent
	events    []event
	triangles []meshtree.Crossing
}

type stage uint8

const (
	approaching stage = iota
	walking
	finished
)

// Crossing is where a ray passes through the solid's surface.
type Crossing struct {
	T         float64
	Primitive int32
	Face      int32

	along float64 // the cursor's line
}

// Start begins a ray, and reports whether it comes near the solid before limit.
func (c *Cursor) Start(t *Tree, ray *geom.Ray, limit float64) bool {
	inside := t.Bounds.Clip(*ray)
	if !(inside.Min <= inside.Max && inside.Max > 0 && inside.Min < limit) {
		return false
	}
	c.skipped = 0
	if inside.Min > 0 {
		c.skipped = inside.Min
	}
	origin, pace := ray.At(c.skipped), 1/norm(ray.Dir)
	size := norm(origin) + t.magnitude
	c.moved, c.tolerance, c.overlap = nudge*size, coincidence*size*pace, t.pad*pace/2
	c.line.Set(geom.Ray{Origin: origin.Add(aside.Scale(c.moved)), Dir: ray.Dir})
	c.tree, c.primitives, c.first, c.at = t, t.Model.Primitives, c.tolerance, c.tolerance
	if c.limit = limit - c.skipped; inside.Max < limit {
		c.limit = inside.Max - c.skipped + c.overlap
	}
	if c.limit > math.MaxFloat64 {
		c.limit = math.MaxFloat64
	}
	c.serial += 1 << 32
	if c.events = c.events[:0]; c.serial == 0 {
		c.serial, c.recent = 1<<32, [len(c.recent)]recent{}
	}

	switch {
	case t.Root&raytree.Branch == 0:
		c.expr, c.end, c.stage = t.Model.Root, c.limit, finished
	case t.beyond == nil:
		c.expr, c.stage, c.walked = nil, walking, geom.Interval{Max: c.limit}
		c.walk.Start(t.Tree, c.line.Ray, 0)
	default:
		c.expr, c.end, c.stage = t.beyond, c.limit, finished
		if c.walked = t.walked.Clip(c.line.Ray).Intersect(geom.Interval{Max: c.limit}); !c.walked.IsEmpty() {
			c.end, c.stage = c.walked.Min, approaching
			if c.end == 0 {
				c.expr = nil
			}
		}
	}
	return true
}

func norm(v geom.Vec3) float64 { return math.Abs(v.X) + math.Abs(v.Y) + math.Abs(v.Z) }

// Next returns the ray's next crossing, if there is one before its limit.
func (c *Cursor) Next() (Crossing, bool) {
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
		c.walk.Start(c.tree.Tree, c.line.Ray, c.walked.Min)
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
	if from -= c.overlap; from > c.at {
		c.at = from
	}
	return true
}

// Place describes a crossing of the current ray. A ray that starts as far as clearance from the
// surface is on its own side of it.
func (c *Cursor) Place(x Crossing) (t float64, point, normal geom.Vec3, clearance float64) {
	p := &c.primitives[x.Primitive]
	point = c.line.At(x.along)
	normal = p.Normal(point, x.Face)
	if p.Negated {
		normal = normal.Neg()
	}
	// Undo the nudge, by sliding along the surface to where the true ray meets it.
	if slide := c.moved * normal.Dot(aside) / normal.Dot(c.line.Dir); math.Abs(slide) < c.tolerance {
		x.along += slide
		point = c.line.At(x.along).Sub(aside.Scale(c.moved))
	}
	return c.skipped + x.along, point, normal, 4 * coincidence * (norm(point) + norm(c.line.Origin) + c.tree.magnitude)
}
