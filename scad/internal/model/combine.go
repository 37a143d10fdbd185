package model

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/skeleton"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

type dimension uint8

const (
	// either leaves the choice to the first child that is not empty.
	either dimension = iota
	twoD
	threeD
)

// operands returns the children of n, all in one of the two slices. A child of the other dimension
// counts as empty.
func (b *Builder) operands(n *tree.Node, p paint, wanted dimension) (solids []csg.Solid, regions []planar.Region) {
	shapes := make([]Shape, len(n.Children))
	for i, child := range n.Children {
		shapes[i] = b.shape(child, p)
		switch {
		case wanted == either && shapes[i].isSolid():
			wanted = threeD
		case wanted == either && shapes[i].isFlat():
			wanted = twoD
		case wanted == twoD && shapes[i].isSolid():
			b.warnf(child, "this is 3D where 2D is needed, so it is left out")
		case wanted == threeD && shapes[i].isFlat():
			b.warnf(child, "this is 2D where 3D is needed, so it is left out")
		}
	}
	working := 0.0
	for _, s := range shapes {
		if wanted == twoD {
			regions, working = append(regions, s.Flat), working+4*corners(s.Flat)
		} else {
			solids = append(solids, s.Solid)
		}
	}
	// An operation on flat shapes needs room for several facets at each corner, but only while it runs.
	b.spend(n, working)
	b.spend(n, -working)
	return solids, regions
}

// region returns the result of a planar operation, or stops the model.
func (b *Builder) region(n *tree.Node) func(planar.Region, error) planar.Region {
	return func(r planar.Region, err error) planar.Region {
		b.check(n, err)
		return r
	}
}

func (b *Builder) union(n *tree.Node, p paint) Shape {
	if len(n.Children) == 1 {
		return b.shape(n.Children[0], p)
	}
	solids, regions := b.operands(n, p, either)
	if regions != nil {
		return Shape{Flat: b.region(n)(planar.Union(b.ctx, regions...))}
	}
	return Shape{Solid: csg.Union(solids...)}
}

// profile returns the union of the flat children.
func (b *Builder) profile(n *tree.Node) planar.Region {
	_, regions := b.operands(n, paint{hidden: true}, twoD)
	return b.region(n)(planar.Union(b.ctx, regions...))
}

// cut makes a difference or an intersection.
func (b *Builder) cut(n *tree.Node, p paint) Shape {
	switch solids, regions := b.operands(n, p, either); {
	case len(n.Children) == 0:
		return Shape{}
	case n.Op == tree.Intersection && regions != nil:
		return Shape{Flat: b.region(n)(planar.Intersection(b.ctx, regions...))}
	case n.Op == tree.Intersection:
		return Shape{Solid: csg.Intersection(solids...)}
	case regions != nil:
		return Shape{Flat: b.region(n)(planar.Difference(b.ctx, regions[0], regions[1:]...))}
	default:
		return Shape{Solid: csg.Difference(solids[0], solids[1:]...)}
	}
}

func (b *Builder) hull(n *tree.Node, p paint) Shape {
	p.hulled = true
	solids, regions := b.operands(n, p, either)
	if regions != nil {
		return Shape{Flat: planar.Hull(regions...)}
	}
	return Shape{Solid: b.rounded(csg.Hull(solids...))}
}

// minkowski adds up the children. It passes over the empty ones, except a flat shape that comes first.
func (b *Builder) minkowski(n *tree.Node, p paint) Shape {
	solids, regions := b.operands(n, p, either)
	if regions != nil {
		first := slices.IndexFunc(n.Children, func(child *tree.Node) bool { return child.Op.Childless || len(child.Children) > 0 })
		if regions[first].IsEmpty() {
			return Shape{}
		}
		return Shape{Flat: b.region(n)(planar.Minkowski(b.ctx, slices.DeleteFunc(regions, planar.Region.IsEmpty)...))}
	}
	return Shape{Solid: b.rounded(csg.Minkowski(slices.DeleteFunc(solids, func(s csg.Solid) bool { return s == csg.Solid{} })...))}
}

func (b *Builder) offset(n *tree.Node) planar.Region {
	options, distance := planar.OffsetOptions{Join: planar.Round}, number(n.Arg("r"), 1)
	if delta := n.Arg("delta"); !n.Arg("r").IsNumber() && delta.IsNumber() {
		options, distance = planar.OffsetOptions{Join: planar.Mitre, MitreLimit: 1e6}, delta.Float()
		if isOn(n.Arg("chamfer")) {
			options.Join = planar.Chamfer
		}
	}
	if !isFinite(distance) {
		b.warnf(n, "the distance is not finite, so the children are left out")
		return planar.Region{}
	}
	region := b.profile(n)
	if options.Join == planar.Round {
		options.Segments, options.RoundUp = b.circleSegments(n, max(distance, -distance)), b.files.Dialect.Is2025
		if !options.RoundUp && options.Segments < fineOffsetSegments && roundsDown(region, distance, options.Segments) {
			b.part(n, "gives a corner of this offset one more facet")
		}
	}
	return b.region(n)(region.Offset(b.ctx, distance, options))
}

// fineOffsetSegments is the number to the turn from which one more facet moves a corner by about a hundredth
// of the distance at most. Nearly every offset has such a corner, and it is not worth a note.
const fineOffsetSegments = 30

// roundsDown tells whether an offset opens a corner that is worth a little more than a whole number of facets.
func roundsDown(region planar.Region, distance float64, segments int) bool {
	facet := 2 * math.Pi / float64(segments)
	for _, loop := range region.Loops() {
		for i, p := range loop {
			in, out := p.Sub(loop[(i+len(loop)-1)%len(loop)]), loop[(i+1)%len(loop)].Sub(p)
			turn := math.Atan2(distance*in.Cross(out), math.Abs(distance)*in.Dot(out))
			if rest := math.Mod(turn, facet); turn > facet && rest > tolerance.Straight && rest <= facet/2+tolerance.Straight {
				return true
			}
		}
	}
	return false
}

// fill returns the children without their holes.
func (b *Builder) fill(n *tree.Node) planar.Region {
	outer := slices.DeleteFunc(b.profile(n).Loops(), func(loop []geom.Vec2) bool { return polygon.Area(loop) < 0 })
	return b.region(n)(planar.Fill(b.ctx, planar.NonZero, outer...))
}

// roof returns the solid over the children whose faces rise at 45 degrees from their edges.
func (b *Builder) roof(n *tree.Node) csg.Solid {
	// Around a concave corner the roof is a cone, in facets half as wide as those of a circle.
	step := atLeast(n.Facets.Angle) / 2
	if n.Facets.Number > 0 {
		step = 180 / max(n.Facets.Number, 3)
	}
	if b.smooths(n) {
		step = min(step, 360/smoothSegments)
	}
	switch method := n.Arg("method"); {
	case method.Text() == "straight":
		step = 360
	case method.Text() != "voronoi" && !method.IsUndef():
		b.warnf(n, `the method %s is neither "voronoi" nor "straight", so it counts as the first`, value.Brief(method))
	}
	region := b.profile(n)
	b.spend(n, 4*skeleton.Faces(region, step))
	mesh, err := skeleton.Roof(b.ctx, region, step)
	b.check(n, err)
	return b.rounded(b.enclosed(n, mesh))
}

func (b *Builder) projection(n *tree.Node) planar.Region {
	solids, _ := b.operands(n, paint{hidden: true}, threeD)
	profile := csg.Projection(csg.Union(solids...))
	if isOn(n.Arg("cut")) {
		profile = csg.Slice(csg.Union(solids...), 0)
	}
	return b.region(n)(profile.Region(b.ctx, csg.Options{}))
}

// boundary evaluates a solid.
func (b *Builder) boundary(n *tree.Node, s csg.Solid) *geom.Mesh {
	solid, err := csg.ToBrep(b.ctx, s, csg.Options{})
	b.check(n, err)
	return solid.Mesh()
}

// resize scales a shape about the origin until its bounds have the wanted size.
func (b *Builder) resize(n *tree.Node, s Shape) Shape {
	if !s.isFlat() && !s.isSolid() {
		return s
	}
	size := s.Flat.Bounds().Size().WithZ(0)
	if s.isSolid() {
		bounds := b.boundary(n, s.Solid).Bounds()
		if bounds.IsEmpty() {
			return Shape{}
		}
		size = bounds.Size()
	}
	// An automatic axis follows the one with the greatest new size.
	factors, lead, greatest := [3]float64{}, 1.0, 0.0
	for axis := range factors {
		if wanted := number(item(n.Arg("newsize"), axis), 0); wanted > 0 && size.At(axis) > 0 {
			factors[axis] = wanted / size.At(axis)
			if wanted > greatest {
				lead, greatest = factors[axis], wanted
			}
		}
	}
	for axis, factor := range factors {
		switch auto := n.Arg("auto"); {
		case factor != 0:
		case isOn(auto) || item(auto, axis).IsTrue():
			factors[axis] = lead
		default:
			factors[axis] = 1
		}
	}
	return b.transformed(n, s, geom.Scale(geom.VecFrom(factors)))
}
