package dxf

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/input"
)

// grid is the spacing to which OpenSCAD rounds points.
const grid = 1.0 / 1024

// tracer turns entities into strokes: chains of two or more points. It keeps the first error.
type tracer struct {
	*Drawing
	ctx     context.Context
	options Options
	strokes [][]geom.Vec2
	err     error
	// open lists the blocks that are being inserted, and work counts entities and points.
	open []*entity
	work int
}

func (t *tracer) fail(e *entity, format string, args ...any) {
	if t.err == nil {
		t.err = t.file.Errorf(e.line, 1, format, args...)
	}
}

// spend counts work against the limit, and reports whether to go on.
func (t *tracer) spend(e *entity, work int) bool {
	t.work += work
	if t.work > t.file.Limits().Triangles/10 {
		t.fail(e, "%w", input.Exceeded("ten times the number of points, with every insert counted,", "triangles", t.file.Limits().Triangles))
	}
	if t.err == nil {
		t.err = t.ctx.Err()
	}
	return t.err == nil
}

func (t *tracer) trace(e *entity, place geom.Transform) {
	if !t.spend(e, 1+len(e.numbers)/8+len(e.children)) {
		return
	}
	// Most entities are given in the frame of their own plane, which may be seen from below.
	below := e.number(230, 1) < 0 && !t.options.OpenSCAD
	if below && e.kind != "LINE" && e.kind != "ELLIPSE" && e.kind != "SPLINE" {
		place = geom.Scale(geom.V(-1, 1, 1)).Then(place)
	}
	var points []geom.Vec2
	switch radius := e.number(40, 0); {
	case e.kind == "LINE":
		points = []geom.Vec2{e.point(10), e.point(11)}
	case e.kind == "CIRCLE":
		points = t.arc(e, e.point(10), geom.V2(radius, 0), 1, 0, 360)
	case e.kind == "ARC":
		points = t.arc(e, e.point(10), geom.V2(radius, 0), 1, e.number(50, 0), span(e.number(50, 0), e.number(51, 360)))
	case e.kind == "ELLIPSE":
		start, end := e.number(41, 0)*180/math.Pi, e.number(42, 2*math.Pi)*180/math.Pi
		ratio := e.number(40, 1)
		if below {
			ratio = -ratio
		}
		points = t.arc(e, e.point(10), e.point(11), ratio, start, span(start, end))
	case e.kind == "LWPOLYLINE":
		points = t.polyline(e, e.numbers)
	case e.kind == "POLYLINE" && e.flags()&(16|64) == 0 && !t.options.OpenSCAD: // not a mesh
		var groups []group
		for _, vertex := range e.children {
			if vertex.flags()&16 == 0 { // not the frame of a spline
				groups = append(groups, vertex.numbers...)
			}
		}
		points = t.polyline(e, groups)
	case e.kind == "SPLINE" && !t.options.OpenSCAD:
		points = t.spline(e)
	case e.kind == "INSERT":
		t.insert(e, place)
	case e.kind != "DIMENSION" && e.kind != "SEQEND" && e.kind != "VIEWPORT":
		t.file.Warnf(0, 0, "entities of the kind %s are left out", input.Quote(e.kind))
	}
	for i, p := range points {
		p = t.options.place(place.Point(p.WithZ(0)).XY())
		if t.options.OpenSCAD {
			p = geom.V2(math.Round(p.X/grid), math.Round(p.Y/grid)).Scale(grid)
		}
		points[i] = p
		if !p.IsFinite() {
			t.fail(e, "the %s has a point that is not finite", e.kind)
		}
	}
	if len(points) >= 2 && t.spend(e, len(points)) {
		t.strokes = append(t.strokes, points)
	}
}

// span returns the counter-clockwise angle from start to end. Equal angles make a whole turn.
func span(start, end float64) float64 {
	const sameAngle = 100 * tolerance.Typed // the error of a typed angle of some hundred degrees
	degrees := math.Mod(end-start, 360)
	if math.Abs(degrees) < sameAngle || math.Abs(degrees) > 360-sameAngle {
		return 360
	}
	return math.Mod(degrees+360, 360)
}

func (t *tracer) segments(radius float64) int {
	if t.options.Segments == nil {
		return 64
	}
	return min(1<<20, max(3, t.options.Segments(radius*math.Abs(cmp.Or(t.options.Scale, 1)))))
}

// arc returns points of the ellipse whose second axis is ratio times its first, turned to the left.
func (t *tracer) arc(e *entity, center, axis geom.Vec2, ratio, start, degrees float64) []geom.Vec2 {
	steps := max(1, int(math.Ceil(float64(t.segments(axis.Len()))*math.Abs(degrees)/360-tolerance.Negligible)))
	if !t.spend(e, steps) {
		steps = 1
	}
	points := make([]geom.Vec2, steps+1)
	for i := range points {
		sin, cos := geom.SinCos(start + degrees*float64(i)/float64(steps))
		points[i] = center.Add(axis.Scale(cos)).Add(geom.V2(-axis.Y, axis.X).Scale(ratio * sin))
	}
	return points
}

// polyline follows a list of corners. A corner's bulge is the tangent of a quarter of the arc to the next.
func (t *tracer) polyline(e *entity, groups []group) (points []geom.Vec2) {
	var corners []geom.Vec2
	var bulges []float64
	for _, g := range groups {
		switch last := len(corners) - 1; {
		case g.code == 10:
			corners, bulges = append(corners, geom.V2(g.value, 0)), append(bulges, 0)
		case g.code == 20 && last >= 0:
			corners[last].Y = g.value
		case g.code == 42 && last >= 0 && !t.options.OpenSCAD:
			bulges[last] = g.value
		}
	}
	if e.flags()&1 != 0 && len(corners) > 0 {
		corners = append(corners, corners[0])
	}
	for i, p := range corners {
		points = append(points, p)
		if i+1 < len(corners) && math.Abs(bulges[i]) > tolerance.Negligible {
			chord := corners[i+1].Sub(p)
			center := p.Add(chord.Scale(0.5)).Add(geom.V2(-chord.Y, chord.X).Scale((1/bulges[i] - bulges[i]) / 4))
			arc := t.arc(e, center, p.Sub(center), 1, 0, math.Atan(bulges[i])*720/math.Pi)
			points = append(points, arc[1:len(arc)-1]...)
		}
	}
	return points
}

func (t *tracer) insert(e *entity, place geom.Transform) {
	block := t.blocks[strings.ToUpper(e.name)]
	switch {
	case block == nil:
		t.file.Warnf(e.line, 1, "the block %s is not in the file", input.Quote(e.name))
		return
	case slices.Contains(t.open, block):
		t.fail(e, "the block %s inserts itself", input.Quote(e.name))
	case len(t.open) >= t.file.Limits().Nesting:
		t.fail(e, "%w", input.Exceeded("the depth of blocks", "nesting", t.file.Limits().Nesting))
	}
	t.open = append(t.open, block)
	scaled := geom.Translate(block.point(10).WithZ(0).Neg()).Then(geom.Scale(geom.V(e.number(41, 1), e.number(42, 1), 1)))
	place = geom.Rotate(geom.V(0, 0, 1), e.number(50, 0)).Then(geom.Translate(e.point(10).WithZ(0))).Then(place)
	columns, rows, spacing := max(1, e.number(70, 1)), max(1, e.number(71, 1)), geom.V2(e.number(44, 0), e.number(45, 0))
	for i := 0.0; i < columns*rows && t.spend(e, 1); i++ {
		cell := geom.Translate(geom.V(math.Mod(i, columns)*spacing.X, math.Floor(i/columns)*spacing.Y, 0))
		for _, child := range block.children {
			t.trace(child, scaled.Then(cell).Then(place))
		}
	}
	t.open = t.open[:len(t.open)-1]
}
