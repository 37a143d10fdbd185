package svg

import (
	"math"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// outline is a chain of points.
type outline struct {
	points []geom.Vec2
	closed bool
}

// pen turns curves into outlines.
type pen struct {
	outlines  []outline
	at, start geom.Vec2
	// down says that the last outline is still being drawn.
	down bool
	// segments gives the least number of facets in a whole circle, and may be 0.
	segments func(radius float64) int
	// curveSegments, if above 0, is that for a Bézier curve.
	curveSegments int
	// room is the number of points that may still be drawn.
	room int
}

func (p *pen) move(to geom.Vec2) { p.at, p.start, p.down = to, to, false }

func (p *pen) line(to geom.Vec2) {
	if !p.down {
		p.outlines, p.down = append(p.outlines, outline{points: []geom.Vec2{p.at}}), true
	}
	p.room--
	if p.room >= 0 && to != p.at {
		last := &p.outlines[len(p.outlines)-1]
		last.points = append(last.points, to)
	}
	p.at = to
}

func (p *pen) close() {
	if p.down {
		p.line(p.start)
		p.outlines[len(p.outlines)-1].closed = true
	}
	p.move(p.start)
}

// bezier draws the curve with the given further control points.
func (p *pen) bezier(controls ...geom.Vec2) {
	from, end := p.at, controls[len(controls)-1]
	steps := p.curveSegments
	if steps <= 0 {
		steps = p.segments(end.Sub(from).Len()/2) / 2
	}
	steps = max(20, steps)
	for i := 1; i < steps && p.room >= 0; i++ {
		level := [4]geom.Vec2{from}
		for n := copy(level[1:], controls); n > 0; n-- {
			for k := range n {
				level[k] = level[k].Add(level[k+1].Sub(level[k]).Scale(float64(i) / float64(steps)))
			}
		}
		p.line(level[0])
	}
	p.line(end)
}

func (p *pen) ellipse(center, radii geom.Vec2) {
	p.move(center.Add(geom.V2(0, radii.Y)))
	steps := max(40, p.segments(max(radii.X, radii.Y)))
	for i := 1; i < steps && p.room >= 0; i++ {
		sin, cos := geom.SinCos(360 * float64(i) / float64(steps))
		p.line(center.Add(geom.V2(radii.X*sin, radii.Y*cos)))
	}
	p.close()
}

// arc draws part of an ellipse whose axes are tilted by an angle in degrees. Of the four that
// reach the end, large and positive choose one. Radii that are too small are scaled up.
func (p *pen) arc(radii geom.Vec2, tilt float64, large, positive bool, end geom.Vec2) {
	sin, cos := geom.SinCos(tilt)
	u, v := geom.V2(cos, sin), geom.V2(-sin, cos)
	radii = geom.V2(math.Abs(radii.X), math.Abs(radii.Y))
	// Work where the ellipse is a unit circle, and the chord runs from -half to half.
	half := end.Sub(p.at).Scale(0.5)
	half = geom.V2(half.Dot(u)/radii.X, half.Dot(v)/radii.Y)
	reach := half.Len()
	if !(reach > tolerance.Strict && reach <= math.MaxFloat64) {
		p.line(end)
		return
	}
	if reach > 1 {
		radii, half, reach = radii.Scale(reach), half.Scale(1/reach), 1
	}
	center, degrees := geom.V2(-half.Y, half.X).Scale(math.Sqrt(1-reach*reach)/reach), math.Asin(reach)*360/math.Pi
	if large == positive {
		center = center.Scale(-1)
	}
	if large {
		degrees = 360 - degrees
	}
	steps := max(int(degrees/18+tolerance.Negligible)+4, int(math.Ceil(float64(p.segments(max(radii.X, radii.Y)))*degrees/360)))
	if !positive {
		degrees = -degrees
	}
	from, spoke := p.at, half.Add(center).Scale(-1)
	for i := 1; i < steps && p.room >= 0; i++ {
		sin, cos := geom.SinCos(degrees * float64(i) / float64(steps))
		moved := spoke.Scale(cos - 1).Add(geom.V2(-spoke.Y, spoke.X).Scale(sin))
		p.line(from.Add(u.Scale(moved.X * radii.X)).Add(v.Scale(moved.Y * radii.Y)))
	}
	p.line(end)
}

func (p *pen) rectangle(corner, size, radii geom.Vec2) {
	x0, y0, x1, y1 := corner.X, corner.Y, corner.X+size.X, corner.Y+size.Y
	rx, ry := min(radii.X, size.X/2), min(radii.Y, size.Y/2)
	if rx <= 0 || ry <= 0 {
		rx, ry = 0, 0
	}
	p.move(geom.V2(x0+rx, y0))
	for _, c := range [4][4]float64{{x1 - rx, y0, x1, y0 + ry}, {x1, y1 - ry, x1 - rx, y1}, {x0 + rx, y1, x0, y1 - ry}, {x0, y0 + ry, x0 + rx, y0}} {
		p.line(geom.V2(c[0], c[1]))
		p.arc(geom.V2(rx, ry), 0, false, true, geom.V2(c[2], c[3]))
	}
	p.close()
}

// path draws the commands of a d attribute.
func (p *pen) path(s *scanner) {
	var command, previous byte
	var control geom.Vec2 // the last inner control point
	for s.more() {
		if !s.atNumber() && strings.IndexByte("MmLlHhVvCcSsQqTtAaZz", s.rest[0]) >= 0 {
			command, s.rest = s.rest[0], s.rest[1:]
		} else if !s.atNumber() || previous == 0 || previous == 'z' {
			s.fail("a path command")
			return
		}
		var origin geom.Vec2
		if command >= 'a' {
			origin = p.at
		}
		point := func() geom.Vec2 { return origin.Add(s.point()) }
		mirrored := func(after string) geom.Vec2 {
			if strings.IndexByte(after, previous) < 0 {
				return p.at
			}
			return p.at.Add(p.at.Sub(control))
		}
		kind := command | ('a' - 'A')
		switch kind {
		case 'm':
			p.move(point())
			command -= 'm' - 'l' // further points are lines
		case 'l':
			p.line(point())
		case 'h':
			p.line(geom.V2(origin.X+s.number(), p.at.Y))
		case 'v':
			p.line(geom.V2(p.at.X, origin.Y+s.number()))
		case 'c', 's':
			first := mirrored("cs")
			if kind == 'c' {
				first = point()
			}
			control = point()
			p.bezier(first, control, point())
		case 'q', 't':
			control = mirrored("qt")
			if kind == 'q' {
				control = point()
			}
			p.bezier(control, point())
		case 'a':
			p.arc(s.point(), s.number(), s.flag(), s.flag(), point())
		case 'z':
			p.close()
		}
		previous = kind
	}
}
