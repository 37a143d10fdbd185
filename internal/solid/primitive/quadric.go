package primitive

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Quadric stands for a piece of a primitive's surface within a block. It is a function of the position
// u in the block, from -1 to 1 along each half-edge:
//
//	Squares · (ux², uy², uz²) + 2 Products · (ux uy, ux uz, uy uz) + 2 Linear · u + Constant
//
// and is within Slack of zero on the surface. The zero value says nothing.
type Quadric struct {
	Squares, Products, Linear geom.Vec3
	Constant, Slack           float64
}

// affine is a linear function of the position in a block.
type affine struct {
	slope geom.Vec3
	value float64
}

// distance returns the distance from a plane, times the length of its normal.
func (b *Block) distance(normal geom.Vec3, offset float64) affine {
	return affine{geom.V(normal.Dot(b.X), normal.Dot(b.Y), normal.Dot(b.Z)), normal.Dot(b.Center) - offset}
}

func (q *Quadric) addSquare(weight float64, f affine) {
	s := f.slope
	q.Squares = q.Squares.Add(s.Mul(s).Scale(weight))
	q.Products = q.Products.Add(geom.V(s.X*s.Y, s.X*s.Z, s.Y*s.Z).Scale(weight))
	q.Linear = q.Linear.Add(s.Scale(weight * f.value))
	q.Constant += weight * f.value * f.value
}

var axes = [3]geom.Vec3{{X: 1}, {Y: 1}, {Z: 1}}

// addRound adds the squared distance from center, over the first n axes.
func (q *Quadric) addRound(weight float64, b *Block, center geom.Vec3, n int) {
	for i, axis := range axes[:n] {
		q.addSquare(weight, b.distance(axis, center.At(i)))
	}
}

// Flat returns the quadric of a plane.
func (b *Block) Flat(normal geom.Vec3, offset float64) Quadric {
	f := b.distance(normal, offset)
	return Quadric{Linear: f.slope.Scale(0.5), Constant: f.value}
}

// Quadrics appends quadrics that cover the surface of a primitive other than a polyhedron, within a
// block of its own frame. The last of a Cone's is its side, and is negative within that.
func (p *Primitive) Quadrics(dst []Quadric, b *Block) []Quadric {
	var q Quadric
	switch n := p.Node; p.Kind {
	case graph.Halfspace:
		q = b.Flat(n.Planes[0].Normal, n.Planes[0].Offset)
	case graph.Box:
		for i, axis := range axes {
			dst = append(dst, b.Flat(axis, n.Bounds.Min.At(i)), b.Flat(axis, n.Bounds.Max.At(i)))
		}
		return dst
	case graph.Sphere:
		q.Constant = -n.Radius * n.Radius
		q.addRound(1, b, n.Center, 3)
	case graph.Cone:
		dst = append(dst, b.Flat(axes[2], 0), b.Flat(axes[2], n.Height))
		q.addRound(1, b, geom.Vec3{}, 2)
		q.addSquare(-1, b.distance(axes[2].Scale(taper(n)), -n.Radius))
	case graph.Torus:
		q = torusQuadric(n, b)
	}
	return append(dst, q)
}

// torusQuadric expands x² + y² + z² + R² - r² - 2Rρ to second order, where ρ is the distance from the axis.
// With the block's centre at ρ₀, and steps u away from the axis and v around it, ρ is about ρ₀ + u + v²/2ρ₀.
func torusQuadric(n *graph.Node, b *Block) (q Quadric) {
	centre := b.Center.XY().Len()
	outward := b.Center.XY().Unit().WithZ(0)
	around := geom.V(-outward.Y, outward.X, 0)
	u, v := b.reach(outward), b.reach(around)
	nearest := centre - u
	if !(nearest > 0) {
		return q
	}
	q = b.Flat(outward.Scale(-2*n.Radius), n.Radius2*n.Radius2-n.Radius*n.Radius)
	q.addRound(1, b, geom.Vec3{}, 3)
	q.addSquare(-n.Radius/centre, b.distance(around, 0))
	// Exactly, ρ = ρ₀ + u + v²/(ρ + ρ₀ + u), and that divisor is within 2|u| + v²/2(ρ₀ + u) of 2ρ₀.
	q.Slack = n.Radius * v * v * (u + v*v/(4*nearest)) / (centre * nearest)
	return q
}

// IsFlat reports whether q is a plane.
func (q *Quadric) IsFlat() bool { return q.Squares == geom.Vec3{} && q.Linear != geom.Vec3{} }

// Spread returns the most by which q differs from its Constant within the block.
func (q *Quadric) Spread() float64 {
	return q.Squares.Abs().Add(q.Products.Abs().Add(q.Linear.Abs()).Scale(2)).Dot(geom.V(1, 1, 1))
}
