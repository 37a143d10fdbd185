package loft

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
)

// Extrusion describes a sweep along Z.
type Extrusion struct {
	Height float64
	Twist  float64
	Scale  *geom.Vec2
	Slices int
}

// EndScale returns the factors at the far end.
func (e Extrusion) EndScale() geom.Vec2 { return *cmp.Or(e.Scale, &geom.Vec2{X: 1, Y: 1}) }

// Check reports a setting that is out of range.
func (e Extrusion) Check() error {
	switch scale := e.EndScale(); {
	case !isFinite(e.Height) || !isFinite(e.Twist):
		return fmt.Errorf("an extrusion has height %g and twist %g; they must be finite", e.Height, e.Twist)
	case !scale.IsFinite() || scale.X < 0 || scale.Y < 0:
		return fmt.Errorf("an extrusion has the scale %v; it must be finite and not negative", scale)
	case e.Slices < 0:
		return fmt.Errorf("an extrusion has %d slices; the number must not be negative", e.Slices)
	}
	return nil
}

// Extrude returns the boundary of the extruded profile. deviation counts if e has no number of slices.
func Extrude(profile planar.Region, e Extrusion, deviation float64) (*geom.Mesh, error) {
	if err := e.Check(); err != nil || e.Height == 0 || profile.IsEmpty() {
		return &geom.Mesh{}, err
	}
	steps, edge, end := float64(e.Slices), math.Inf(1), e.EndScale()
	switch {
	case e.Twist == 0 && (end.X == end.Y || isAlongAxes(profile)):
		steps = 1 // the walls are flat
	case steps == 0:
		steps, edge = e.fineness(profile, deviation)
	}
	l, err := newLoft(profile, steps+1, edge)
	if err != nil {
		return nil, err
	}
	return l.extrude(e, steps)
}

// ExtrudeLoops is Extrude for the loops of a region that the caller has divided further. It keeps every
// corner, and makes just as many slices as e has.
func ExtrudeLoops(loops [][]geom.Vec2, e Extrusion) (*geom.Mesh, error) {
	if err := e.Check(); err != nil {
		return nil, err
	}
	l := &loft{}
	l.corners, l.loops = polygon.Index(loops)
	return l.extrude(e, float64(max(e.Slices, 1)))
}

func (l *loft) extrude(e Extrusion, steps float64) (*geom.Mesh, error) {
	end := e.EndScale()
	section := func(step float64) func(geom.Vec2) geom.Vec3 {
		sin, cos := geom.SinCos(e.Twist * step / steps)
		scale, z := geom.V2(1+(end.X-1)*step/steps, 1+(end.Y-1)*step/steps), e.Height*step/steps
		if step == steps {
			scale, z = end, e.Height
		}
		return func(p geom.Vec2) geom.Vec3 {
			p = rotated(p, sin, cos)
			return geom.V(p.X*scale.X+0, p.Y*scale.Y+0, z+0)
		}
	}
	first := l.ring(section(0))
	last := first
	for step := 1.0; step <= steps; step++ {
		below := last
		switch {
		case step < steps || end.X > 0 && end.Y > 0:
			last = l.ring(section(step))
			l.wall(below, last, e.Twist > 0)
		case end.X == end.Y:
			l.wall(below, l.tip(geom.V(0, 0, e.Height)), false)
			last = nil
		default:
			l.ridge(below, section(step))
			last = nil
		}
	}
	mesh, err := l.caps(first, last)
	if e.Height < 0 {
		l.flipAll()
	}
	return mesh, err
}

func isAlongAxes(profile planar.Region) bool {
	for _, loop := range profile.Loops() {
		for i, p := range loop {
			if q := loop[(i+1)%len(loop)]; p.X != q.X && p.Y != q.Y {
				return false
			}
		}
	}
	return true
}

// ridge ends a sweep in a copy of the profile that has shrunk to a line along X or Y. The walls from
// both sides must share their vertices there, so each passes through all that lie on its top edge.
func (l *loft) ridge(below []uint32, place func(geom.Vec2) geom.Vec3) {
	along := func(p, q geom.Vec3) int { return cmp.Compare(p.X+p.Y, q.X+q.Y) }
	tops := make([]geom.Vec3, len(l.corners))
	for i, p := range l.corners {
		tops[i] = place(p)
	}
	line := slices.SortedFunc(slices.Values(tops), along)
	grain := tolerance.Margin.Times(line[0].Sub(line[len(line)-1]).Len())
	base := len(l.mesh.Vertices)
	for i, p := range line {
		if i == 0 || p.Sub(line[i-1]).Len() > grain {
			l.vertex(p)
		}
	}
	at := l.mesh.Vertices
	top := func(corner uint32) uint32 {
		i, found := slices.BinarySearchFunc(at[base:], tops[corner], along)
		if !found {
			i--
		}
		return uint32(base + i)
	}
	for _, loop := range l.loops {
		for k, i := range loop {
			j := loop[(k+1)%len(loop)]
			a, b, c, d := below[i], below[j], top(i), top(j)
			// The longer diagonal bulges outwards, where the shorter would lay the walls flat on each other.
			hub := b
			if at[d].Sub(at[a]).Len() > at[c].Sub(at[b]).Len() {
				hub = a
				l.triangle(a, b, d)
			} else {
				l.triangle(a, b, c)
			}
			for ; c < d; c++ {
				l.triangle(hub, c+1, c)
			}
			for ; c > d; c-- {
				l.triangle(hub, c-1, c)
			}
		}
	}
}

// fineness returns how many slices, and how long an edge, keep the walls within deviation of the true
// ones, or within a 2,000th of the profile's size if that is 0.
//
// A warped face is cut along a diagonal, whose middle is off by a quarter of the difference between
// its lower and upper edges. More slices alone would cure that, but leave the walls pleated.
func (e Extrusion) fineness(profile planar.Region, deviation float64) (steps, edge float64) {
	deviation = cmp.Or(deviation, profile.Bounds().Size().Len()/2000)
	scale, radians := e.EndScale(), math.Abs(e.Twist)*math.Pi/180
	var radius float64
	for _, loop := range profile.Loops() {
		for i, p := range loop {
			radius, edge = max(radius, p.Len()), max(edge, p.Sub(loop[(i+1)%len(loop)]).Len())
		}
	}
	growth := max(1, scale.X, scale.Y)
	warp := (growth*radians + math.Abs(scale.X-scale.Y)/2) / 4 / deviation
	steps = math.Ceil(max(1, radians, math.Sqrt(warp*edge), radians*math.Sqrt(growth*radius/(8*deviation))))
	return steps, steps / warp
}
