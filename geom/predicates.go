package geom

import "math"

// roundoff is the greatest relative error of one rounded operation.
const roundoff = 0x1p-53

// The predicates follow Shewchuk: a floating-point filter with a derived error bound, and then a sum
// without error, as an expansion.

// Orient2D returns +1 if a, b and c run counter-clockwise, -1 if clockwise, and 0 if they are in line.
//
// The sign is exact for coordinates that are zero or between 1e-90 and 1e90 in magnitude, so rotating
// the arguments keeps it and swapping two negates it.
func Orient2D(a, b, c Vec2) int {
	left, right := float64((b.X-a.X)*(c.Y-a.Y)), float64((b.Y-a.Y)*(c.X-a.X))
	// Each product carries three roundings; the fourth unit covers the bound's own.
	bound := 4 * roundoff * (math.Abs(left) + math.Abs(right))
	switch det := left - right; {
	case det > bound:
		return 1
	case det < -bound:
		return -1
	case bound == 0:
		return 0
	}
	var sum exactSum
	for _, edge := range [3][2]Vec2{{a, b}, {b, c}, {c, a}} {
		sum.addProduct(edge[0].X, edge[1].Y)
		sum.addProduct(-edge[0].Y, edge[1].X)
	}
	return sum.sign()
}

// Orient3D returns +1 if d lies on the side of the triangle from which a, b and c run
// counter-clockwise (outside a solid with that face), -1 on the other side, and 0 in its plane.
//
// The sign is exact for the same coordinates as in [Orient2D], so swapping any two arguments negates it.
func Orient3D(a, b, c, d Vec3) int {
	u, v, w := b.Sub(a), c.Sub(a), d.Sub(a)
	det := u.Cross(v).Dot(w)
	p, q, r := u.Abs(), v.Abs(), w.Abs()
	// A term passes through at most eight roundings: three differences, two products and three sums.
	bound := 9 * roundoff * ((p.Y*q.Z+p.Z*q.Y)*r.X + (p.Z*q.X+p.X*q.Z)*r.Y + (p.X*q.Y+p.Y*q.X)*r.Z)
	switch {
	case det > bound:
		return 1
	case det < -bound:
		return -1
	case bound == 0:
		return 0
	}
	var sum exactSum
	if subtractsExactly(b, a) && subtractsExactly(c, a) && subtractsExactly(d, a) {
		sum.addDeterminant(u, v, w)
		return sum.sign()
	}
	sum.addDeterminant(b, c, d)
	sum.addDeterminant(c, a, d)
	sum.addDeterminant(a, b, d)
	sum.addDeterminant(b, a, c)
	return sum.sign()
}

func subtractsExactly(v, w Vec3) bool {
	_, x := twoSum(v.X, -w.X)
	_, y := twoSum(v.Y, -w.Y)
	_, z := twoSum(v.Z, -w.Z)
	return x == 0 && y == 0 && z == 0
}

// exactSum holds a sum without error as non-overlapping terms of rising magnitude. Each addition
// makes at most one more, and Orient3D makes 96 additions.
type exactSum struct {
	terms [96]float64
	n     int
}

func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	taken := sum - a
	return sum, (a - (sum - taken)) + (b - taken)
}

func (s *exactSum) add(x float64) {
	if x == 0 {
		return
	}
	kept := 0
	for _, term := range s.terms[:s.n] {
		var lost float64
		x, lost = twoSum(x, term)
		if lost != 0 {
			s.terms[kept] = lost
			kept++
		}
	}
	if x != 0 {
		s.terms[kept] = x
		kept++
	}
	s.n = kept
}

func (s *exactSum) addProduct(a, b float64) {
	product := float64(a * b)
	s.add(math.FMA(a, b, -product))
	s.add(product)
}

func (s *exactSum) addDeterminant(u, v, w Vec3) {
	for _, f := range [6][3]float64{
		{u.X, v.Y, w.Z}, {u.Y, v.Z, w.X}, {u.Z, v.X, w.Y}, {-u.X, v.Z, w.Y}, {-u.Y, v.X, w.Z}, {-u.Z, v.Y, w.X},
	} {
		product := float64(f[0] * f[1])
		s.addProduct(math.FMA(f[0], f[1], -product), f[2])
		s.addProduct(product, f[2])
	}
}

func (s *exactSum) sign() int {
	switch {
	case s.n == 0:
		return 0
	case s.terms[s.n-1] > 0:
		return 1
	}
	return -1
}
