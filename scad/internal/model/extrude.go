package model

import (
	"math"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// swept returns what an extrusion sweeps: its children or, in an older form, a layer of a DXF file.
func (b *Builder) swept(n *tree.Node) planar.Region {
	if name := n.Arg("file"); name.IsString() {
		if file := b.asset(n, name); file != nil {
			return b.drawing(n, file)
		}
		return planar.Region{}
	}
	return b.profile(n)
}

func corners(r planar.Region) (count float64) {
	for _, loop := range r.Loops() {
		count += float64(len(loop))
	}
	return count
}

// rise returns the vector from the bottom of an extrusion to its top.
func (b *Builder) rise(n *tree.Node) geom.Vec3 {
	// A number in the place of the file is the height.
	height := number(n.Arg("height"), number(n.Arg("file"), number(n.Arg("h"), math.NaN())))
	along := [3]float64{0, 0, 1}
	switch v := n.Arg("v"); {
	case v.IsUndef():
	case !v.Floats(along[:]) || !geom.VecFrom(along).IsFinite():
		b.warnf(n, "v is %s, not three finite numbers, so it is ignored", value.Brief(v))
		along = [3]float64{0, 0, 1}
	case math.IsNaN(height):
		return geom.VecFrom(along)
	}
	if !isFinite(height) {
		height = 100
	}
	return geom.VecFrom(along).Unit().Scale(height)
}

func (b *Builder) linearExtrude(n *tree.Node) csg.Solid {
	rise, region := b.rise(n), b.swept(n)
	height := rise.Z
	if !(height > 0) || region.IsEmpty() {
		return csg.Solid{}
	}
	arg := n.Arg("scale")
	factors := [2]float64{number(arg, 1), number(arg, 1)}
	if !arg.IsUndef() && !arg.IsNumber() && !arg.Floats(factors[:]) || !isFinite(factors[0]+factors[1]) {
		b.warnf(n, "the scale %s is not one or two finite numbers, so it counts as 1", value.Brief(arg))
		factors = [2]float64{1, 1}
	}
	scale, twist := geom.V2(max(factors[0], 0), max(factors[1], 0)), number(n.Arg("twist"), 0)
	if !isFinite(twist) {
		twist = 0
	}
	slices := math.Floor(number(n.Arg("slices"), 0))
	if !isPositive(slices) {
		slices = defaultSlices(n.Facets, region, height, math.Abs(twist), scale)
	}
	if twist == 0 && scale.X == scale.Y {
		slices = 1 // the sides are flat however they are cut
	}
	b.spend(n, 2*corners(region)*(slices+1))
	solid := b.extruded(n, region, loft.Extrusion{Height: height, Twist: -twist, Scale: &scale, Slices: int(slices)})
	solid = solid.Transform(geom.Frame(geom.V(1, 0, 0), geom.V(0, 1, 0), geom.V(rise.X/height, rise.Y/height, 1), geom.Vec3{}))
	if isOn(n.Arg("center")) {
		solid = solid.Transform(geom.Translate(rise.Scale(-0.5)))
	}
	return b.rounded(solid)
}

// extruded sweeps a region along Z. Where the walls are warped, 2025 first cuts their long edges.
func (b *Builder) extruded(n *tree.Node, region planar.Region, e loft.Extrusion) csg.Solid {
	plain := csg.Extrude(csg.Flat(region), csg.Extrusion(e))
	if scale := e.EndScale(); e.Twist == 0 && scale.X == scale.Y {
		return plain
	}
	loops, added := region.Loops(), 0.0
	parts := make([][]float64, len(loops))
	for i, loop := range loops {
		parts[i] = b.edgeParts(n, loop, e)
		added += sum(parts[i]) - float64(len(loop))
	}
	if added == 0 {
		return plain
	}
	if !b.files.Dialect.Is2025 {
		b.part(n, "cuts the long edges of this extrusion into more facets")
		return plain
	}
	b.spend(n, 2*added*float64(e.Slices+1))
	for i, loop := range loops {
		loops[i] = divided(loop, parts[i])
	}
	mesh, err := loft.ExtrudeLoops(loops, e)
	b.check(n, err)
	return csg.Mesh(mesh)
}

// defaultSlices cuts the longest path that a corner takes as $fn, $fa and $fs would cut a circle.
func defaultSlices(f tree.Facets, region planar.Region, height, twist float64, scale geom.Vec2) float64 {
	radius, stretch := 0.0, 0.0
	for _, loop := range region.Loops() {
		for _, p := range loop {
			radius, stretch = max(radius, p.Len()), max(stretch, geom.V2(p.X*(scale.X-1), p.Y*(scale.Y-1)).Len())
		}
	}
	slices, shrink := max(1, math.Ceil(twist/120)), 1.0
	switch {
	case scale.X == scale.Y:
		shrink = min(scale.X, 1/scale.X)
	case f.Number > 0:
		slices = max(slices, math.Floor(f.Number))
	default:
		slices = max(slices, math.Ceil(math.Hypot(stretch, height)/atLeast(f.Size)))
	}
	if f.Number > 0 {
		return max(slices, math.Ceil(twist/360*f.Number))
	}
	path := math.Hypot(spiralLength(radius, radius*shrink, twist*math.Pi/180), height)
	return max(slices, min(math.Ceil(twist/atLeast(f.Angle)), math.Ceil(path/atLeast(f.Size))))
}

// spiralLength returns the length of the path whose radius changes evenly while it turns.
func spiralLength(from, to, radians float64) (length float64) {
	const pieces = 64
	for i := range pieces {
		length += math.Hypot((from+(to-from)*(float64(i)+0.5)/pieces)*radians, to-from) / pieces
	}
	return length
}

func (b *Builder) rotateExtrude(n *tree.Node) csg.Solid {
	region, angle := b.swept(n), number(n.Arg("angle"), number(n.Arg("file"), number(n.Arg("a"), math.NaN())))
	hasAngle, is2025 := isFinite(angle), b.files.Dialect.Is2025
	if !(angle > -360 && angle <= 360) {
		angle = 360
	}
	if angle == 0 || region.IsEmpty() {
		return csg.Solid{}
	}
	// A whole turn starts on the negative X axis, which shows when the number of sides is odd. In 2025
	// it does so only if no angle is given.
	start := number(n.Arg("start"), math.NaN())
	hasStart := isFinite(start)
	switch {
	case hasStart:
	case angle == 360 && (!is2025 || !hasAngle):
		start = 180
	default:
		start = 0
	}
	bounds := region.Bounds()
	radius := max(bounds.Max.X, -bounds.Min.X)
	if bounds.Max.X < radius {
		region, start = region.Transform(geom.Scale(geom.V(-1, 1, 1))), start+180
	}
	if over := -region.Bounds().Min.X; over > tolerance.Negligible*radius {
		b.warnf(n, "the profile reaches from x = %g to %g; it must stay on one side of the Y axis, so it is left out", bounds.Min.X, bounds.Max.X)
		return csg.Solid{}
	} else if over > 0 {
		region = region.Transform(geom.Translate(geom.V(over, 0, 0)))
	}
	sides := b.circleSegments(n, radius)
	share := max(1, float64(sides)*math.Abs(angle)/360)
	segments := math.Floor(share)
	switch {
	case is2025:
		segments = math.Ceil(share)
	case segments != share:
		b.part(n, "gives this revolution one more segment")
	case angle == 360 && hasAngle && !hasStart && sides%2 == 1:
		b.part(n, "starts this revolution on the positive X axis")
	}
	b.spend(n, 2*corners(region)*segments)
	return b.rounded(csg.Revolve(csg.Flat(region), csg.Revolution{Start: start, Degrees: angle, Segments: int(segments)}))
}
