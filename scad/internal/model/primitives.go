package model

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// primitive identifies a faceted sphere or cylinder, so that equal ones are shared wherever they stand.
type primitive struct {
	op           *tree.Op
	sides        float64
	bottom, top  float64 // radii
	base, height float64
}

// corners returns the box of a cube or a square, which has as many axes as size has numbers.
func (b *Builder) corners(n *tree.Node, axes int) (box geom.Box, ok bool) {
	arg := n.Arg("size")
	side := number(arg, 1)
	size := [3]float64{side, side, side}
	if !arg.IsNumber() && !arg.IsUndef() && !arg.Floats(size[:axes]) {
		b.warnf(n, "the size %s is not a number or %d numbers, so it counts as 1", value.Brief(arg), axes)
	}
	box.Max = geom.VecFrom(size)
	if isOn(n.Arg("center")) {
		box = geom.Box{Min: box.Max.Scale(-0.5), Max: box.Max.Scale(0.5)}
	}
	return box, isPositive(size[0]) && isPositive(size[1]) && isPositive(size[2])
}

func (b *Builder) cube(n *tree.Node) csg.Solid {
	if box, ok := b.corners(n, 3); ok {
		return csg.Box(box.Min, box.Max)
	}
	return csg.Solid{}
}

func (b *Builder) square(n *tree.Node) planar.Region {
	if box, ok := b.corners(n, 2); ok {
		return planar.Rectangle(geom.Rect{Min: box.Min.XY(), Max: box.Max.XY()})
	}
	return planar.Region{}
}

func (b *Builder) circle(n *tree.Node) planar.Region {
	if r := b.radius(n, "r", "d", 1); isPositive(r) {
		return planar.Circle(geom.Vec2{}, r, b.circleSegments(n, r))
	}
	return planar.Region{}
}

func (b *Builder) sphere(n *tree.Node) csg.Solid {
	r := b.radius(n, "r", "d", 1)
	switch {
	case !isPositive(r):
		return csg.Solid{}
	case b.smooths(n):
		return csg.Sphere(geom.Vec3{}, r)
	}
	key := primitive{op: n.Op, sides: fragments(n.Facets, r), top: r}
	return b.shared(key, func() geom.Mesh {
		b.spend(n, key.sides*key.sides)
		rings := make([]geom.Vec2, (int(key.sides)+1)/2)
		for i := range rings {
			sin, cos := geom.SinCos(180 * (float64(i) + 0.5) / float64(len(rings)))
			if mirror := len(rings) - 1 - i; i <= mirror {
				rings[i], rings[mirror] = geom.V2(r*sin, 0-r*cos), geom.V2(r*sin, r*cos)
			}
		}
		return loft.Spin(rings, int(key.sides), false)
	})
}

func (b *Builder) cylinder(n *tree.Node) csg.Solid {
	r := b.radius(n, "r", "d", 1)
	key := primitive{op: n.Op, bottom: b.radius(n, "r1", "d1", r), top: b.radius(n, "r2", "d2", r), height: number(n.Arg("h"), 1)}
	if !isPositive(key.height) || key.bottom < 0 || key.top < 0 || !isPositive(key.bottom+key.top) {
		return csg.Solid{}
	}
	if isOn(n.Arg("center")) {
		key.base = -key.height / 2
	}
	if b.smooths(n) {
		return csg.Cone(geom.V(0, 0, key.base), geom.V(0, 0, key.base+key.height), key.bottom, key.top)
	}
	key.sides = fragments(n.Facets, max(key.bottom, key.top))
	return b.shared(key, func() geom.Mesh {
		b.spend(n, 4*key.sides)
		return loft.Spin([]geom.Vec2{{X: key.bottom, Y: key.base}, {X: key.top, Y: key.base + key.height}}, int(key.sides), false)
	})
}

func (b *Builder) shared(key primitive, boundary func() geom.Mesh) csg.Solid {
	s, ok := b.primitives[key]
	if !ok {
		mesh := boundary()
		s = csg.Convex(&mesh)
		b.primitives[key] = s
	}
	return s
}

// rounded shades a faceted solid as a curved one if the model is smoothed.
func (b *Builder) rounded(s csg.Solid) csg.Solid {
	if b.smooth {
		return s.WithCrease(smoothCrease)
	}
	return s
}
