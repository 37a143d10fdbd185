package planar

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
)

// Region is a part of the plane that is bounded by straight edges. It may have many pieces and
// holes. It never changes, so it is cheap to copy and safe to share. The zero value is empty.
type Region struct{ loops [][]geom.Vec2 }

// Rectangle returns the region of r. It is empty if r has no area.
func Rectangle(r geom.Rect) Region {
	if r.Min.X >= r.Max.X || r.Min.Y >= r.Max.Y {
		return Region{}
	}
	return Region{[][]geom.Vec2{{r.Min, geom.V2(r.Max.X, r.Min.Y), r.Max, geom.V2(r.Min.X, r.Max.Y)}}}
}

// Circle returns the regular polygon whose corners lie on a circle, the first of them towards +X.
// It is empty without a positive radius and at least three segments.
func Circle(center geom.Vec2, radius float64, segments int) Region {
	if radius <= 0 || segments < 3 {
		return Region{}
	}
	loop := make([]geom.Vec2, segments)
	for i := range loop {
		sin, cos := geom.SinCos(360 * float64(i) / float64(segments))
		loop[i] = geom.V2(center.X+float64(radius*cos), center.Y+float64(radius*sin))
	}
	return Region{[][]geom.Vec2{loop}}
}

// IsEmpty reports whether r holds no point.
func (r Region) IsEmpty() bool { return len(r.loops) == 0 }

// Loops returns a copy of the boundary. The region lies to the left of each loop, so outer loops run
// counter-clockwise and holes clockwise. Loops meet only at corners, and never cross.
func (r Region) Loops() [][]geom.Vec2 {
	loops := make([][]geom.Vec2, len(r.loops))
	for i, loop := range r.loops {
		loops[i] = slices.Clone(loop)
	}
	return loops
}

// Triangles returns the corners of all loops in order, and counter-clockwise triangles between
// them that tile r.
func (r Region) Triangles() (points []geom.Vec2, triangles [][3]uint32) {
	points, loops := polygon.Index(r.loops)
	return points, Triangulate(make([][3]uint32, 0, len(points)+2*len(loops)), points, loops...)
}

// Area returns the area of r.
func (r Region) Area() float64 {
	sum := 0.0
	for _, loop := range r.loops {
		sum += polygon.Area(loop)
	}
	return sum
}

// Perimeter returns the length of all loops together.
func (r Region) Perimeter() float64 {
	sum := 0.0
	for _, loop := range r.loops {
		for i, p := range loop {
			sum += loop[(i+1)%len(loop)].Sub(p).Len()
		}
	}
	return sum
}

// Bounds returns the least rectangle that holds r.
func (r Region) Bounds() geom.Rect {
	bounds := geom.RectOf()
	for _, loop := range r.loops {
		bounds = bounds.Union(geom.RectOf(loop...))
	}
	return bounds
}

// Contains reports whether p lies in r or on its boundary. It looks at every edge.
func (r Region) Contains(p geom.Vec2) bool {
	inside := false
	for _, loop := range r.loops {
		a := loop[len(loop)-1]
		for _, b := range loop {
			if min(a.Y, b.Y) <= p.Y && p.Y <= max(a.Y, b.Y) {
				side := geom.Orient2D(a, b, p)
				if side == 0 && geom.RectOf(a, b).Contains(p) {
					return true
				}
				if (a.Y > p.Y) != (b.Y > p.Y) && (side > 0) == (b.Y > a.Y) {
					inside = !inside
				}
			}
			a = b
		}
	}
	return inside
}

// Transform returns the image of r under the part of t that takes X and Y to X and Y. A transform
// that flattens the plane leaves nothing. Corners are rounded to where they land, so details that
// are too fine for that place may collapse; the next operation clears them away.
func (r Region) Transform(t geom.Transform) Region {
	det := t.Column(0).XY().Cross(t.Column(1).XY())
	if det == 0 {
		return Region{}
	}
	loops := r.Loops()
	for _, loop := range loops {
		for i, p := range loop {
			loop[i] = t.Point(p.WithZ(0)).XY()
		}
		if det < 0 {
			slices.Reverse(loop)
		}
	}
	return Region{loops}
}

// Validate reports a corner that is not finite, or loops that cross, overlap or run the wrong way.
func (r Region) Validate() error { return polygon.Validate(r.loops) }
