package poly

import "github.com/hewn3d/hewn/geom"

// Corner is a vertex of a polygon, with the edge that leaves it.
type Corner struct {
	*Vertex
	// Edge crosses the polygon's plane along the edge. It may face either way.
	Edge *Plane
}

// Polygon is a convex polygon with an area. It is never changed once made.
type Polygon struct {
	Plane *Plane
	// Flipped says that the polygon faces the back of its plane.
	Flipped bool
	// Corners run counter-clockwise when seen from the side that the polygon faces.
	Corners []Corner
}

// Triangle returns the polygon with these corners. It fails if they are in line.
func Triangle(a, b, c *Vertex) (Polygon, bool) {
	plane := PlaneThrough(a.At, b.At, c.At)
	if plane == nil {
		return Polygon{}, false
	}
	return Polygon{Plane: plane, Corners: []Corner{{Vertex: a}, {Vertex: b}, {Vertex: c}}}, true
}

// Next returns the corner that follows corner i.
func (g Polygon) Next(i int) Corner {
	if i+1 == len(g.Corners) {
		return g.Corners[0]
	}
	return g.Corners[i+1]
}

// EdgePlane returns the plane of the edge that leaves corner i. Most edges of triangles are never cut,
// so theirs is left out until it is needed: it holds the edge and an axis.
func (g Polygon) EdgePlane(i int) *Plane {
	if edge := g.Corners[i].Edge; edge != nil {
		return edge
	}
	a, b := g.Corners[i].At, g.Next(i).At
	axis := g.Plane.Normal.MajorAxis()
	return PlaneThrough(a, b, a.With(axis, a.At(axis)+2*max(a.MaxAbs(), b.MaxAbs())))
}

// Facing returns the polygon's plane approximately, with the normal on the side that it faces.
func (g Polygon) Facing() geom.Plane {
	if g.Flipped {
		return g.Plane.Flip()
	}
	return g.Plane.Plane
}

// Reversed returns the same polygon facing the other way.
func (g Polygon) Reversed() Polygon {
	corners := make([]Corner, len(g.Corners))
	for i, c := range g.Corners {
		corners[len(corners)-1-i] = Corner{g.Next(i).Vertex, c.Edge}
	}
	return Polygon{g.Plane, !g.Flipped, corners}
}

// Area returns the area approximately.
func (g Polygon) Area() float64 {
	var sum geom.Vec3
	first := g.Corners[0].At
	for i := 2; i < len(g.Corners); i++ {
		sum = sum.Add(g.Corners[i-1].At.Sub(first).Cross(g.Corners[i].At.Sub(first)))
	}
	return sum.Len() / 2
}

// Points returns the corners, rounded.
func (g Polygon) Points() []geom.Vec3 {
	points := make([]geom.Vec3, len(g.Corners))
	for i, c := range g.Corners {
		points[i] = c.Rounded()
	}
	return points
}

// Place says which sides of a plane something reaches.
type Place uint8

// The places.
const (
	Within Place = 0 // wholly in the plane
	Back   Place = 1
	Front  Place = 2
	Across       = Back | Front
)

var placeOfSide = [3]Place{Back, Within, Front}

// Split returns the parts of g behind and in front of the plane, and which of them exist.
func (g Polygon) Split(by *Plane) (back, front Polygon, place Place) {
	return g.split(&knife{plane: by})
}

// knife cuts with one plane. It remembers the vertices that it makes, so that the two faces of a cell
// along an edge get the same one.
type knife struct {
	plane  *Plane
	shares bool
	made   []crossing
}

type crossing struct{ from, to, at *Vertex }

func (k *knife) cross(from, to *Vertex, face, edge *Plane) *Vertex {
	for _, c := range k.made {
		if c.from == to && c.to == from {
			return c.at
		}
	}
	at := Meet(face, edge, k.plane)
	if k.shares {
		k.made = append(k.made, crossing{from, to, at})
	}
	return at
}

// places appends the place of each corner to dst, and returns the place of the whole too.
func (g Polygon) places(by *Plane, dst []Place) ([]Place, Place) {
	var whole Place
	for _, c := range g.Corners {
		place := placeOfSide[by.Side(c.Vertex)+1]
		dst, whole = append(dst, place), whole|place
	}
	return dst, whole
}

func (g Polygon) split(k *knife) (back, front Polygon, place Place) {
	if g.Plane == k.plane {
		return back, front, Within
	}
	var buffer [16]Place
	places, place := g.places(k.plane, buffer[:0])
	switch place {
	case Back:
		back = g
	case Front:
		front = g
	case Across:
		back, front = g.cut(k, places)
	}
	return back, front, place
}

// cut divides a polygon that lies across the knife's plane.
func (g Polygon) cut(k *knife, places []Place) (back, front Polygon) {
	behind, ahead := 2, 2
	for _, place := range places {
		behind, ahead = behind+int(place&Back), ahead+int(place>>1)
	}
	corners := make([]Corner, behind+ahead)
	parts := [3][]Corner{Back: corners[:0:behind], Front: corners[behind:behind]}
	for i, c := range g.Corners {
		here, there := places[i], places[(i+1)%len(places)]
		switch {
		case here == Within:
			parts[there] = append(parts[there], c)
			parts[Across^there] = append(parts[Across^there], Corner{c.Vertex, k.plane})
		case here|there == Across:
			edge := g.EdgePlane(i)
			at := k.cross(c.Vertex, g.Next(i).Vertex, g.Plane, edge)
			parts[here] = append(parts[here], Corner{c.Vertex, edge}, Corner{at, k.plane})
			parts[there] = append(parts[there], Corner{at, edge})
		default:
			parts[here] = append(parts[here], c)
		}
	}
	return Polygon{g.Plane, g.Flipped, parts[Back]}, Polygon{g.Plane, g.Flipped, parts[Front]}
}
