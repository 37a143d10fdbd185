package contact

import (
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
)

// fragment is a convex piece of a triangle.
type fragment struct {
	corners []geom.Vec3
	plane   *geom.Plane
	area    float64
}

// meshExpr returns a mesh as an expression of halfspaces: a BSP tree that grows only where cells look
// at it, so the far side of a scan costs next to nothing. An open mesh is its triangles alone.
func meshExpr(m *geom.Mesh, t geom.Transform, negated bool) *expr {
	placed := (&geom.Mesh{Vertices: m.Vertices, Triangles: m.Triangles}).Transform(t)
	closed := isClosed(m)
	turned := closed && placed.Volume() < 0
	bounds := placed.Bounds()
	s := splitter{negated, 0x1p-45 * max(bounds.Min.MaxAbs(), bounds.Max.MaxAbs())}
	corners, planes := make([][3]geom.Vec3, len(m.Triangles)), make([]geom.Plane, len(m.Triangles))
	fragments := make([]fragment, 0, len(m.Triangles))
	for i := range m.Triangles {
		a, b, c := placed.Triangle(i)
		if turned {
			b, c = c, b
		}
		corners[i], planes[i] = [3]geom.Vec3{a, b, c}, geom.PlaneThrough(a, b, c)
		if area := polygonArea(corners[i][:]); area > s.thickness*(b.Sub(a).Len()+c.Sub(a).Len()) {
			fragments = append(fragments, fragment{corners[i][:], &planes[i], area})
		}
	}
	switch {
	case len(fragments) == 0:
		return constant(negated)
	case !closed:
		return sheets(fragments)
	}
	return all(negated, append(halfspaces(geom.Identity(), negated, boxPlanes(bounds)...), s.split(fragments))...)
}

// isClosed reports whether each side of a triangle is matched by one that runs the other way. A
// function of the ends that changes sign with their order then adds up to zero.
func isClosed(m *geom.Mesh) bool {
	mix := func(a, b uint32) uint64 {
		high, low := bits.Mul64((uint64(a)<<32|uint64(b))+0x9e3779b97f4a7c15, 0xa0761d6478bd642f)
		high, low = bits.Mul64(high^low, 0xe7037ed1a0b428db)
		return high ^ low
	}
	sum := uint64(0)
	for _, t := range m.Weld().Triangles {
		for k := range 3 {
			sum += mix(t[k], t[(k+1)%3]) - mix(t[(k+1)%3], t[k])
		}
	}
	return sum == 0
}

func polygonArea(corners []geom.Vec3) float64 {
	var sum geom.Vec3
	for i := 2; i < len(corners); i++ {
		sum = sum.Add(corners[i-1].Sub(corners[0]).Cross(corners[i].Sub(corners[0])))
	}
	return sum.Len() / 2
}

func (f fragment) center() (sum geom.Vec3) {
	for _, p := range f.corners {
		sum = sum.Add(p)
	}
	return sum.Scale(1 / float64(len(f.corners)))
}

// survey returns the bounds of some fragments and the mean of their centres.
func survey(fragments []fragment) (bounds geom.Box, mean geom.Vec3) {
	bounds = geom.BoxOf()
	for _, f := range fragments {
		for _, p := range f.corners {
			if !bounds.Contains(p) {
				bounds = bounds.Extend(p)
			}
		}
		mean = mean.Add(f.center())
	}
	return bounds, mean.Scale(1 / float64(len(fragments)))
}

// sheets returns the union of triangles as a hierarchy of boxes.
func sheets(fragments []fragment) *expr {
	bounds, mean := survey(fragments)
	return later(&bounds, false, func() *expr {
		if len(fragments) == 1 {
			f := fragments[0]
			planes := []geom.Plane{*f.plane, f.plane.Flip()}
			for i, p := range f.corners {
				out := f.corners[(i+1)%3].Sub(p).Cross(f.plane.Normal).Unit()
				planes = append(planes, geom.Plane{Normal: out, Offset: out.Dot(p)})
			}
			sides := halfspaces(geom.Identity(), false, planes...)
			for _, side := range sides {
				side.sheet = true
			}
			return all(false, sides...)
		}
		axis, n := bounds.Size().MajorAxis(), 0
		for i, f := range fragments {
			if f.center().At(axis) < mean.At(axis) {
				fragments[i], fragments[n] = fragments[n], f
				n++
			}
		}
		if n == 0 || n == len(fragments) {
			n = len(fragments) / 2
		}
		return either(false, sheets(fragments[:n]), sheets(fragments[n:]))
	})
}

// splitter grows a BSP tree. A point within thickness of a plane counts as on it.
type splitter struct {
	negated   bool
	thickness float64
}

// split returns the solid in a convex region, given all of the surface that lies in it.
func (s splitter) split(fragments []fragment) *expr {
	plane, own := s.choose(fragments)
	var sides [2][]fragment
	var facing [2]float64 // the area in the plane that has the solid behind it, and in front
	for _, f := range fragments {
		switch low, high := extent(f, plane); {
		case f.plane == own || low >= -s.thickness && high <= s.thickness:
			if f.plane.Normal.Dot(plane.Normal) > 0 {
				facing[0] += f.area
			} else {
				facing[1] += f.area
			}
		case high <= s.thickness:
			sides[0] = append(sides[0], f)
		case low >= -s.thickness:
			sides[1] = append(sides[1], f)
		default:
			sides[0], sides[1] = append(sides[0], s.behind(f, plane)), append(sides[1], s.behind(f, plane.Flip()))
		}
	}
	e := &expr{op: opSplit, plane: plane, operands: make([]*expr, 2)}
	for i, side := range sides {
		if len(side) == 0 {
			e.operands[i] = constant((facing[i] > facing[1-i]/2) != s.negated)
		} else {
			e.operands[i] = later(nil, false, func() *expr { return s.split(side) })
		}
	}
	return e
}

func extent(f fragment, plane geom.Plane) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range f.corners {
		d := plane.Distance(p)
		if d < low {
			low = d
		}
		if d > high {
			high = d
		}
	}
	return low, high
}

// choose returns the plane to split by, and its address if it is that of a fragment. A broad face
// with everything behind it comes first, since parts rest on those. Otherwise many fragments are
// halved across an axis, if that parts them.
func (s splitter) choose(fragments []fragment) (plane geom.Plane, own *geom.Plane) {
	largest, total := fragments[0], 0.0
	for _, f := range fragments {
		if total += f.area; f.area > largest.area {
			largest = f
		}
	}
	plane, own = *largest.plane, largest.plane
	flat, outermost := 0.0, true
	for i := 0; i < len(fragments) && outermost; i++ {
		low, high := extent(fragments[i], plane)
		if outermost = high <= s.thickness; low >= -s.thickness {
			flat += fragments[i].area
		}
	}
	if len(fragments) <= 12 || outermost && flat > total/20 {
		return plane, own
	}
	bounds, mean := survey(fragments)
	best := 0.0
	for axis := range 3 {
		level, width := mean.At(axis), bounds.Size().At(axis)
		cut := geom.Plane{Normal: geom.Vec3{}.With(axis, 1), Offset: level}
		var only [2]int
		for _, f := range fragments {
			if low, high := extent(f, cut); high < -s.thickness {
				only[0]++
			} else if low > s.thickness {
				only[1]++
			}
		}
		if parted := min(only[0], only[1]); parted > len(fragments)/16 && width*float64(parted) > best {
			best, plane, own = width*float64(parted), cut, nil
		}
	}
	return plane, own
}

// behind returns the part of a fragment that is behind a plane.
func (s splitter) behind(f fragment, plane geom.Plane) fragment {
	corners := make([]geom.Vec3, 0, len(f.corners)+1)
	p := f.corners[len(f.corners)-1]
	for _, q := range f.corners {
		from, to := plane.Distance(p), plane.Distance(q)
		if min(from, to) < -s.thickness && max(from, to) > s.thickness {
			corners = append(corners, p.Add(q.Sub(p).Scale(from/(from-to))))
		}
		if to <= s.thickness {
			corners = append(corners, q)
		}
		p = q
	}
	return fragment{corners, f.plane, polygonArea(corners)}
}
