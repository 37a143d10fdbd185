package model

import (
	"math"

	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

const (
	// deliberateSides is the largest $fn that smoothing takes for a wish for a polygon.
	deliberateSides = 8
	// smoothSegments is the least number of sides of a smoothed circle that must stay a polygon.
	smoothSegments = 120
	// smoothCrease is the angle below which the facets of a smoothed model are shaded as one surface.
	smoothCrease = 20
)

func number(v value.Value, fallback float64) float64 {
	if v.IsNumber() {
		return v.Float()
	}
	return fallback
}

func item(v value.Value, i int) value.Value {
	if items := v.Items(); i < len(items) {
		return items[i]
	}
	return value.Undef()
}

// isOn tells whether a switch such as center is on. Only true itself counts.
func isOn(v value.Value) bool { return v == value.Bool(true) }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func isPositive(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// radius reads a pair of arguments of which the diameter wins.
func (b *Builder) radius(n *tree.Node, radius, diameter string, fallback float64) float64 {
	r, d := n.Arg(radius), n.Arg(diameter)
	if !d.IsNumber() {
		return number(r, fallback)
	}
	if r.IsNumber() {
		b.warnf(n, "%s is ignored, because %s is given too", radius, diameter)
	}
	return d.Float() / 2
}

// openSCADLeastRadius is that below which OpenSCAD makes any circle a triangle.
const openSCADLeastRadius = 0x1p-20

// fragments returns the number of sides that $fn, $fa and $fs give a circle. It may be huge.
func fragments(f tree.Facets, radius float64) float64 {
	switch {
	case !(radius >= openSCADLeastRadius) || !isFinite(f.Number):
		return 3
	case f.Number > 0:
		return math.Floor(max(f.Number, 3))
	}
	return math.Ceil(max(min(360/atLeast(f.Angle), radius*2*math.Pi/atLeast(f.Size)), 5))
}

// atLeast applies the floor of $fa and $fs.
func atLeast(x float64) float64 {
	if x > 0.01 {
		return x
	}
	return 0.01
}

// smooths tells whether n's curves are to be true ones.
func (b *Builder) smooths(n *tree.Node) bool {
	return b.smooth && !(n.Facets.Number > 0 && n.Facets.Number < deliberateSides+1)
}

// circleSegments returns the sides of a circle that stays a polygon, and pays for them.
func (b *Builder) circleSegments(n *tree.Node, radius float64) int {
	count := fragments(n.Facets, radius)
	if b.smooths(n) {
		count = max(count, smoothSegments)
	}
	b.spend(n, count)
	return int(count)
}
