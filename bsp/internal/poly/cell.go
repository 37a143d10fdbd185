package poly

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Cell is a bounded convex polyhedron with a volume: its faces, which face outward and share their
// vertices. It is never changed once made.
type Cell []Polygon

// BoxCell returns the cell of a finite box that has a volume.
func BoxCell(box geom.Box) Cell {
	var vertices [8]*Vertex
	for i := range vertices {
		vertices[i] = NewVertex(box.Corner(i))
	}
	var planes [3][2]*Plane
	for axis := range planes {
		planes[axis] = [2]*Plane{AxisPlane(axis, box.Min.At(axis)), AxisPlane(axis, box.Max.At(axis))}
	}
	cell := make(Cell, 0, 6)
	for axis := range planes {
		u, v := (axis+1)%3, (axis+2)%3
		for high, plane := range planes[axis] {
			first := high << axis
			face := Polygon{Plane: plane, Corners: []Corner{
				{vertices[first], planes[v][0]}, {vertices[first|1<<u], planes[u][1]},
				{vertices[first|1<<u|1<<v], planes[v][1]}, {vertices[first|1<<v], planes[u][0]},
			}}
			if high == 0 {
				face = face.Reversed()
			}
			cell = append(cell, face)
		}
	}
	return cell
}

// Place returns Back, Front or Across.
func (c Cell) Place(by *Plane) Place {
	var place Place
	// Every vertex is on three faces or more, so two can be passed over.
	for _, face := range c[2:] {
		for _, corner := range face.Corners {
			place |= placeOfSide[by.Side(corner.Vertex)+1]
			if place == Across {
				return Across
			}
		}
	}
	return place
}

// Split returns the parts behind and in front of the plane; one that has no volume is nil. If both
// exist, the last face of each is the cut.
func (c Cell) Split(by *Plane) (back, front Cell) {
	switch c.Place(by) {
	case Back:
		return c, nil
	case Front:
		return nil, c
	}
	var (
		placeBuffer [16]Place
		rimBuffer   [16]rimEdge
		backBuffer  [16]Polygon
		frontBuffer [16]Polygon
	)
	k := knife{plane: by, shares: true, made: make([]crossing, 0, 8)}
	rim, behind, ahead := rimBuffer[:0], backBuffer[:0], frontBuffer[:0]
	for _, face := range c {
		places, place := face.places(by, placeBuffer[:0])
		switch place {
		case Front:
			ahead = append(ahead, face)
		case Back:
			behind = append(behind, face)
			for i, corner := range face.Corners {
				if places[i] == Within && places[(i+1)%len(places)] == Within {
					rim = append(rim, rimEdge{face.Next(i).Vertex, corner.Vertex, face.Plane})
				}
			}
		default:
			low, high := face.cut(&k, places)
			behind, ahead = append(behind, low), append(ahead, high)
			for i, corner := range low.Corners {
				if corner.Edge == by {
					rim = append(rim, rimEdge{low.Next(i).Vertex, corner.Vertex, face.Plane})
				}
			}
		}
	}
	lid := Polygon{Plane: by, Corners: chain(rim)}
	back = append(append(make(Cell, 0, len(behind)+1), behind...), lid)
	front = append(append(make(Cell, 0, len(ahead)+1), ahead...), lid.Reversed())
	return back, front
}

type rimEdge struct {
	from, to *Vertex
	plane    *Plane
}

// chain puts the edges of one loop in order.
func chain(rim []rimEdge) []Corner {
	corners := make([]Corner, len(rim))
	for i := range rim {
		corners[i] = Corner{rim[i].from, rim[i].plane}
		for j := i + 1; j < len(rim); j++ {
			if rim[j].from == rim[i].to {
				rim[i+1], rim[j] = rim[j], rim[i+1]
				break
			}
		}
	}
	return corners
}

// Holds reports whether p lies strictly inside.
func (c Cell) Holds(p geom.Vec3) bool {
	for _, face := range c {
		if side := face.Plane.PointSide(p); side == 0 || (side > 0) != face.Flipped {
			return false
		}
	}
	return true
}

// Bounds returns a box that is sure to hold the cell: the least one, where its vertices are exact.
func (c Cell) Bounds() geom.Box {
	box := geom.BoxOf()
	for _, face := range c[2:] {
		for _, corner := range face.Corners {
			if !corner.IsExact() {
				box = box.Union(geom.Box{Min: corner.At, Max: corner.At}.Grow(corner.slack))
			} else if !box.Contains(corner.At) {
				box = box.Extend(corner.At)
			}
		}
	}
	return box
}

// Volume returns the volume approximately.
func (c Cell) Volume() float64 {
	apex, sum := c[0].Corners[0].At, 0.0
	for _, face := range c[1:] {
		first := face.Corners[0].At.Sub(apex)
		for i := 2; i < len(face.Corners); i++ {
			sum += first.Dot(face.Corners[i-1].At.Sub(apex).Cross(face.Corners[i].At.Sub(apex)))
		}
	}
	return max(0, sum/6)
}

// Area returns the area of the faces approximately.
func (c Cell) Area() float64 {
	sum := 0.0
	for _, face := range c {
		sum += face.Area()
	}
	return sum
}

// MeanWidth returns approximately the cell's width averaged over all directions, to which the chance
// that a random plane meets it is proportional.
func (c Cell) MeanWidth() float64 {
	type edge struct{ from, to *Vertex }
	normals, sum := map[edge]geom.Vec3{}, 0.0
	for _, face := range c {
		normal := face.Facing().Normal
		for i, corner := range face.Corners {
			next := face.Next(i).Vertex
			if other, ok := normals[edge{next, corner.Vertex}]; ok {
				sum += next.At.Sub(corner.At).Len() * math.Atan2(normal.Cross(other).Len(), normal.Dot(other))
			}
			normals[edge{corner.Vertex, next}] = normal
		}
	}
	return sum / (4 * math.Pi)
}

// VolumeBehind estimates the volume behind a plane without making the cut.
func (c Cell) VolumeBehind(by geom.Plane) float64 {
	// The apex lies in the plane, so the cut itself adds nothing to the sum of pyramids.
	apex := c[0].Corners[0].At
	apex = apex.Sub(by.Normal.Scale(by.Distance(apex)))
	sum := 0.0
	for _, face := range c {
		var first, last geom.Vec3
		count := 0
		add := func(p geom.Vec3) {
			count++
			if count == 1 {
				first = p
			} else if count > 2 {
				sum += first.Dot(last.Cross(p))
			}
			last = p
		}
		from := face.Corners[len(face.Corners)-1].At.Sub(apex)
		before := by.Normal.Dot(from)
		for _, corner := range face.Corners {
			to := corner.At.Sub(apex)
			after := by.Normal.Dot(to)
			if (before < 0) != (after < 0) {
				add(from.Lerp(to, before/(before-after)))
			}
			if after < 0 {
				add(to)
			}
			from, before = to, after
		}
	}
	return sum / 6
}
