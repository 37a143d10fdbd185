package exact

import (
	"math"

	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/memory"
)

// Space holds numbered planes, and numbered implicit points.
// The zero value is empty. Once it has grown, a Space that is reset allocates nothing.
type Space struct {
	planes []Plane
	points []point
	exact  []homogeneous
}

const (
	none    = -1
	allAxes = 7
	// halfMargin covers the rounding of a comparison with half a cell.
	halfMargin = 0.001
)

// point is a point of the grid, or where the edge from u to v meets planes[0], or where three planes meet.
type point struct {
	// at is the nearest point of the grid, halves rounding up. It depends on the place alone, not
	// on the construction. Bit k of exactAxes says that at[k] is known to be the true coordinate.
	at, u, v  Vec
	planes    [3]int32
	cached    int32 // its place in Space.exact, or none
	exactAxes uint8
}

// homogeneous is a point in homogeneous coordinates, with a positive weight.
type homogeneous struct {
	scaled wideVec
	weight wide
}

// Reset empties s.
func (s *Space) Reset() { s.planes, s.points, s.exact = s.planes[:0], s.points[:0], s.exact[:0] }

// Reserve makes room for so many more planes and points.
func (s *Space) Reserve(planes, points int) {
	s.planes, s.points = memory.Grow(s.planes, planes, 0), memory.Grow(s.points, points, 0)
}

// grow lengthens a slice by one element, which may hold an old value.
func grow[T any](list *[]T) (*T, int32) {
	n := len(*list)
	if n < cap(*list) {
		*list = (*list)[:n+1]
	} else {
		*list = append(make([]T, 0, 2*n+16), *list...)[:n+1]
	}
	return &(*list)[n], int32(n)
}

// AddPlane adds the plane through a, b and c.
func (s *Space) AddPlane(a, b, c *Vec) int32 {
	p, index := grow(&s.planes)
	p.Set(a, b, c)
	return index
}

// Plane returns a plane. The pointer holds until the next one is added.
func (s *Space) Plane(i int32) *Plane { return &s.planes[i] }

// Len returns the number of points.
func (s *Space) Len() int { return len(s.points) }

// At returns the point of the grid that is nearest to point i.
func (s *Space) At(i int32) *Vec { return &s.points[i].at }

// OnGrid reports whether point i is known to lie on the grid.
func (s *Space) OnGrid(i int32) bool { return s.points[i].exactAxes == allAxes }

// AddPoint adds a point of the grid.
func (s *Space) AddPoint(at *Vec) int32 {
	p, index := grow(&s.points)
	p.at, p.exactAxes, p.cached, p.planes = *at, allAxes, none, [3]int32{none, none, none}
	return index
}

// AddEdgePlane adds the point at which a plane meets an edge whose ends lie on opposite sides of it.
func (s *Space) AddEdgePlane(u, v *Vec, plane int32) int32 {
	if u[0] > v[0] || u[0] == v[0] && (u[1] > v[1] || u[1] == v[1] && u[2] > v[2]) {
		u, v = v, u
	}
	p, index := grow(&s.points)
	p.u, p.v, p.exactAxes, p.cached, p.planes = *u, *v, 0, none, [3]int32{plane, none, none}
	cut := &s.planes[plane]
	p.copyFixedAxis(cut)
	from, fromSize := cut.height(u)
	to, toSize := cut.height(v)
	t := from / (from - to)
	errorBound := 16*tolerance.Roundoff*(fromSize+toSize)/math.Abs(from-to) + 8*tolerance.Roundoff
	certain := true
	for k := range 3 {
		if span := v[k] - u[k]; span == 0 {
			p.at[k] = u[k]
			p.exactAxes |= 1 << k
		} else if p.exactAxes>>k&1 == 0 {
			certain = p.round(k, u[k], t*span, errorBound*math.Abs(span)) && certain
		}
	}
	if !certain {
		s.homogeneousOf(p)
	}
	return index
}

// AddThreePlanes adds the one point that three planes share. It must lie within the grid.
func (s *Space) AddThreePlanes(a, b, c int32) int32 {
	p, index := grow(&s.points)
	p.u, p.v, p.exactAxes, p.cached, p.planes = Vec{}, Vec{}, 0, none, [3]int32{a, min(b, c), max(b, c)}
	first, second, third := &s.planes[a], &s.planes[b], &s.planes[c]
	p.copyFixedAxis(first)
	p.copyFixedAxis(second)
	p.copyFixedAxis(third)
	if p.exactAxes == allAxes {
		return index
	}
	// Cramer's rule about the first plane's origin. No term passes through more than 13 roundings.
	h1, size1 := second.height(&first.origin)
	h2, size2 := third.height(&first.origin)
	var numerator, numeratorSize Vec
	denominator, denominatorSize := 0.0, 0.0
	n0, n1, n2 := &first.normal, &second.normal, &third.normal
	for k := range 3 {
		i, j := Across(k)
		p20, q20, p01, q01 := n2[i]*n0[j], n2[j]*n0[i], n0[i]*n1[j], n0[j]*n1[i]
		size01 := math.Abs(p01) + math.Abs(q01)
		numerator[k] = -h1*(p20-q20) - h2*(p01-q01)
		numeratorSize[k] = size1*(math.Abs(p20)+math.Abs(q20)) + size2*size01
		denominator, denominatorSize = denominator+n2[k]*(p01-q01), denominatorSize+math.Abs(n2[k])*size01
	}
	certain := math.Abs(denominator) > 32*tolerance.Roundoff*denominatorSize
	for k := 0; k < 3 && certain; k++ {
		if offset := numerator[k] / denominator; p.exactAxes>>k&1 == 0 {
			certain = p.round(k, first.origin[k], offset, 32*tolerance.Roundoff*(numeratorSize[k]+math.Abs(offset)*denominatorSize)/math.Abs(denominator))
		}
	}
	if !certain {
		s.homogeneousOf(p)
	}
	return index
}

// copyFixedAxis sets the coordinate that a plane fixes, if its normal lies along an axis.
func (p *point) copyFixedAxis(plane *Plane) {
	if k := plane.normalAxis(); k >= 0 {
		p.at[k] = plane.origin[k]
		p.exactAxes |= 1 << k
	}
}

// round sets a coordinate to base + offset, and reports whether an error in offset of up to errorBound cannot change it.
func (p *point) round(k int, base, offset, errorBound float64) bool {
	nearest := math.RoundToEven(offset)
	p.at[k] = base + nearest
	return math.Abs(offset-nearest)+errorBound < 0.5-halfMargin
}

// homogeneousOf returns the exact coordinates of p, and sets p.at and p.exactAxes from them. The pointer
// holds until s is reset.
func (s *Space) homogeneousOf(p *point) *homogeneous {
	if p.cached != none {
		return &s.exact[p.cached]
	}
	var f *homogeneous
	f, p.cached = grow(&s.exact)
	var term wide
	switch {
	case p.exactAxes == allAxes:
		f.weight.set128(int128{0, 1})
		for k := range 3 {
			f.scaled[k].scale(&f.weight, p.at[k])
		}
		return f
	case p.planes[1] == none:
		var normal wideVec
		var from, to wide
		plane := &s.planes[p.planes[0]]
		plane.exactNormal(&normal)
		o := &plane.origin
		from.dotWhole(&normal, p.u[0]-o[0], p.u[1]-o[1], p.u[2]-o[2])
		to.dotWhole(&normal, p.v[0]-o[0], p.v[1]-o[1], p.v[2]-o[2])
		f.weight.sub(&from, &to)
		for k := range 3 {
			f.scaled[k].scale(&from, p.v[k]).sub(&f.scaled[k], term.scale(&to, p.u[k]))
		}
	default:
		s.intersect(f, p.planes)
	}
	if f.weight.negative {
		for _, x := range [4]*wide{&f.scaled[0], &f.scaled[1], &f.scaled[2], &f.weight} {
			x.negative = !x.negative
		}
	}
	weight := f.weight.float()
	for k := range 3 {
		if p.exactAxes>>k&1 != 0 {
			continue
		}
		// The estimate is within 1/16, so the remainder calls for one step at most.
		p.at[k] = math.RoundToEven(f.scaled[k].float()/weight) + 0
		rest := term.sub(&f.scaled[k], term.scale(&f.weight, p.at[k]))
		rest.add(rest, rest)
		switch {
		case rest.n == 0:
			p.exactAxes |= 1 << k
		case !rest.negative && !rest.less(&f.weight):
			p.at[k]++
		case rest.negative && f.weight.less(rest):
			p.at[k]--
		}
	}
	return f
}

func (s *Space) intersect(f *homogeneous, planes [3]int32) {
	var normals [3]wideVec
	var across wideVec
	var offset, term wide
	for k, plane := range planes {
		s.planes[plane].exactNormal(&normals[k])
		f.scaled[k].n = 0
	}
	for k, plane := range planes {
		i, j := Across(k)
		o := &s.planes[plane].origin
		across.cross(&normals[i], &normals[j])
		offset.dotWhole(&normals[k], o[0], o[1], o[2])
		for axis := range 3 {
			f.scaled[axis].add(&f.scaled[axis], term.mul(&offset, &across[axis]))
		}
	}
	f.weight.dot(&normals[2], &across)
}

// Compare orders two points along axis i and then along axis j.
func (s *Space) Compare(a, b int32, i, j int) int {
	p, q := &s.points[a], &s.points[b]
	if p.at[i] != q.at[i] {
		return sign(p.at[i] - q.at[i])
	}
	if p.exactAxes&q.exactAxes>>i&1 == 0 {
		if p.planes == q.planes && p.u == q.u && p.v == q.v {
			return 0
		}
		if order := s.compareExactly(p, q, i); order != 0 {
			return order
		}
	}
	if p.at[j] != q.at[j] || p.exactAxes&q.exactAxes>>j&1 != 0 {
		return sign(p.at[j] - q.at[j])
	}
	return s.compareExactly(p, q, j)
}

func (s *Space) compareExactly(p, q *point, axis int) int {
	f, g := s.homogeneousOf(p), s.homogeneousOf(q)
	var left, right wide
	return left.sub(left.mul(&f.scaled[axis], &g.weight), right.mul(&g.scaled[axis], &f.weight)).sign()
}

// Side returns +1 if a point lies on the positive side of a plane, -1 on the other, and 0 in it.
func (s *Space) Side(plane, index int32) int {
	cut, p := &s.planes[plane], &s.points[index]
	value, size := cut.height(&p.at)
	// A coordinate that was rounded is off by a half at most.
	off := &rounding[p.exactAxes&allAxes]
	errorBound := off[0]*math.Abs(cut.normal[0]) + off[1]*math.Abs(cut.normal[1]) + off[2]*math.Abs(cut.normal[2])
	switch {
	case math.Abs(value) > 8*tolerance.Roundoff*size+errorBound:
		return sign(value)
	case errorBound == 0:
		return cut.Side(&p.at)
	case p.planes[1] == none && cut.Side(&p.u) == 0 && cut.Side(&p.v) == 0:
		return 0
	}
	var normal wideVec
	var sum, offset, term wide
	f := s.homogeneousOf(p)
	cut.exactNormal(&normal)
	offset.dotWhole(&normal, cut.origin[0], cut.origin[1], cut.origin[2])
	return sum.dot(&normal, &f.scaled).sub(&sum, term.mul(&offset, &f.weight)).sign()
}

// rounding holds how far each coordinate of a point may be from the true one, for each value of exactAxes.
var rounding = func() (table [allAxes + 1]Vec) {
	for exactAxes := range table {
		for k := range 3 {
			table[exactAxes][k] = (0.5 + halfMargin) * float64(^exactAxes>>k&1)
		}
	}
	return table
}()
