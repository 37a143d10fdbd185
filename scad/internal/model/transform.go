package model

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

func (b *Builder) transformed(n *tree.Node, s Shape, t geom.Transform) Shape {
	switch {
	case !t.IsFinite():
		b.warnf(n, "the transform is not finite, so its children are left out")
		return Shape{}
	case s.isFlat():
		return Shape{Flat: s.Flat.Transform(t)}
	}
	return Shape{Solid: s.Solid.Transform(t)}
}

// transform returns the matrix of translate, rotate, scale, mirror or multmatrix.
func (b *Builder) transform(n *tree.Node) geom.Transform {
	switch arg := n.Args[0]; n.Op {
	case tree.Translate:
		return geom.Translate(b.vector(n, arg, geom.Vec3{}))
	case tree.Scale:
		if arg.IsNumber() {
			return geom.Scale(geom.V(1, 1, 1).Scale(arg.Float()))
		}
		return geom.Scale(b.vector(n, arg, geom.V(1, 1, 1)))
	case tree.Mirror:
		if normal := b.vector(n, arg, geom.V(1, 0, 0)); normal != (geom.Vec3{}) {
			return geom.Mirror(normal)
		}
		return geom.Identity()
	case tree.Rotate:
		return b.rotation(n, arg, n.Arg("v"))
	default:
		return matrix(arg)
	}
}

// vector reads two or three numbers over a default.
func (b *Builder) vector(n *tree.Node, v value.Value, fallback geom.Vec3) geom.Vec3 {
	xyz := fallback.Array()
	if !v.Floats(xyz[:]) && !v.Floats(xyz[:2]) && !v.IsUndef() {
		b.warnf(n, "%s is not two or three numbers, so it counts as %v", value.Brief(v), fallback)
	}
	return geom.VecFrom(xyz)
}

func (b *Builder) rotation(n *tree.Node, angles, axis value.Value) geom.Transform {
	t := geom.Identity()
	if !angles.IsUndef() && !angles.IsNumber() && (!angles.IsList() || !value.AllNumbers(angles.Items())) {
		b.warnf(n, "in %s, what is no number counts as 0", value.Brief(angles))
	}
	if angles.IsList() {
		for i := range 3 {
			if angle := number(item(angles, i), 0); angle != 0 {
				t = t.Then(geom.Rotate(geom.Vec3{}.With(i, 1), angle))
			}
		}
		return t
	}
	about := geom.V(0, 0, 1)
	if xy := [2]float64{}; axis.Floats(xy[:]) {
		about = geom.V(xy[0], xy[1], 0)
	} else {
		about = b.vector(n, axis, about)
	}
	if about == (geom.Vec3{}) {
		return t
	}
	return geom.Rotate(about, number(angles, 0))
}

// matrix reads up to four rows over the identity. Of the last row only the divisor counts.
func matrix(rows value.Value) geom.Transform {
	t, divisor := geom.Identity(), number(item(item(rows, 3), 3), 1)
	for i := range t {
		for j := range t[i] {
			t[i][j] = number(item(item(rows, i), j), t[i][j]) / divisor
		}
	}
	return geom.TransformFrom(t.Array()) // so that a matrix of zeros is not unset
}
