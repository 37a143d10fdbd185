package simplify

import "github.com/hewn3d/hewn/geom"

// quadric is a weighted sum of squared distances to planes: p·Ap + 2b·p + c. It suggests which edge to
// collapse next and where to; it plays no part in the bound on the error.
type quadric struct {
	a         [3]geom.Vec3
	b         geom.Vec3
	c, weight float64
}

func planeQuadric(normal, through geom.Vec3, weight float64) quadric {
	offset, n := -normal.Dot(through), normal.Scale(weight)
	return quadric{[3]geom.Vec3{n.Scale(normal.X), n.Scale(normal.Y), n.Scale(normal.Z)}, n.Scale(offset), weight * offset * offset, weight}
}

func (q *quadric) add(r quadric) {
	for i := range q.a {
		q.a[i] = q.a[i].Add(r.a[i])
	}
	q.b, q.c, q.weight = q.b.Add(r.b), q.c+r.c, q.weight+r.weight
}

// slope returns half the gradient at p.
func (q *quadric) slope(p geom.Vec3) geom.Vec3 {
	return geom.V(q.a[0].Dot(p), q.a[1].Dot(p), q.a[2].Dot(p)).Add(q.b)
}

// at returns the mean squared distance of p from the planes.
func (q *quadric) at(p geom.Vec3) float64 {
	if q.weight == 0 {
		return 0
	}
	return max(0, q.slope(p).Add(q.b).Dot(p)+q.c) / q.weight
}

// lowest returns the point where q is least, drawn to start in the directions in which q is nearly level.
func (q *quadric) lowest(start geom.Vec3) geom.Vec3 {
	const pull = 1e-3 // the weight of the distance from start, beside the planes' weight of 1
	x, y, z := q.a[0].Scale(1/q.weight), q.a[1].Scale(1/q.weight), q.a[2].Scale(1/q.weight)
	x.X, y.Y, z.Z = x.X+pull, y.Y+pull, z.Z+pull
	slope := q.slope(start).Scale(1 / q.weight)
	step := y.Cross(z).Scale(slope.X).Add(z.Cross(x).Scale(slope.Y)).Add(x.Cross(y).Scale(slope.Z))
	if p := start.Sub(step.Scale(1 / x.Dot(y.Cross(z)))); p.IsFinite() {
		return p
	}
	return start
}
