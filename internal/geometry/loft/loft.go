// Package loft turns regions into closed meshes by moving them, and meshes into regions by
// projecting and slicing them. The options are documented in package brep.
package loft

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/planar"
)

// equalDiagonals is the share of an edge's square within which the squares of a wall's diagonals tie.
const equalDiagonals = 1e-5

// maxVertices bounds the size of a swept mesh.
const maxVertices = 25_000_000

// defaultStep is the most, in degrees, that one step of a revolution or a path turns the profile.
const defaultStep = 360.0 / 64

// loft builds a mesh through copies of a profile. A ring is one copy: the vertex for each corner.
// Rings must follow each other towards the side from which the profile's outer loops run counter-clockwise.
type loft struct {
	corners []geom.Vec2
	loops   [][]uint32
	mesh    geom.Mesh
}

// newLoft prepares for so many rings of a profile, whose edges are cut into parts no longer than edge.
func newLoft(profile planar.Region, rings, edge float64) (*loft, error) {
	loops, count := profile.Loops(), 0.0
	for i, loop := range loops {
		loops[i] = make([]geom.Vec2, 0, len(loop))
		for k, p := range loop {
			along := loop[(k+1)%len(loop)].Sub(p)
			if !along.IsFinite() {
				return nil, errors.New("the profile has a corner that is not a finite point")
			}
			parts := max(1, math.Ceil(along.Len()/edge))
			count += rings * parts
			if !(count <= maxVertices) {
				return nil, fmt.Errorf("the sweep would have more than %d vertices; use fewer steps or a larger tolerance", maxVertices)
			}
			for part := range int(parts) {
				loops[i] = append(loops[i], p.Add(along.Scale(float64(part)/parts)))
			}
		}
	}
	l := &loft{}
	l.corners, l.loops = polygon.Index(loops)
	l.mesh.Vertices = make([]geom.Vec3, 0, int(rings)*len(l.corners))
	l.mesh.Triangles = make([][3]uint32, 0, 2*cap(l.mesh.Vertices))
	return l, nil
}

func (l *loft) vertex(p geom.Vec3) uint32 {
	l.mesh.Vertices = append(l.mesh.Vertices, p)
	return uint32(len(l.mesh.Vertices) - 1)
}

// ring adds a copy of the profile.
func (l *loft) ring(place func(geom.Vec2) geom.Vec3) []uint32 {
	ring := make([]uint32, len(l.corners))
	for i, p := range l.corners {
		ring[i] = l.vertex(place(p))
	}
	return ring
}

// tip adds a copy of the profile that has shrunk to a point. Each loop gets a vertex of its own.
func (l *loft) tip(at geom.Vec3) []uint32 {
	var ring []uint32
	for _, loop := range l.loops {
		ring = append(ring, slices.Repeat([]uint32{l.vertex(at)}, len(loop))...)
	}
	return ring
}

func (l *loft) triangle(a, b, c uint32) {
	if a != b && b != c && c != a {
		l.mesh.Triangles = append(l.mesh.Triangles, [3]uint32{a, b, c})
	}
}

// quad adds the face over the edge from a to b, whose next copy runs from c to d. A rising diagonal
// joins a to d, and the other b to c.
func (l *loft) quad(a, b, c, d uint32, rising bool) {
	if rising {
		l.triangle(a, b, d)
		l.triangle(a, d, c)
	} else {
		l.triangle(a, b, c)
		l.triangle(b, d, c)
	}
}

// wall joins two rings with the shorter diagonal of each face. Between equals it takes the rising
// one on outer loops and the other in holes, or the opposite if the wall twists counter-clockwise.
func (l *loft) wall(from, to []uint32, counterClockwise bool) {
	at := l.mesh.Vertices
	for _, loop := range l.loops {
		hole := polygon.Area(l.corners[loop[0]:][:len(loop)]) < 0
		for k, i := range loop {
			j := loop[(k+1)%len(loop)]
			up, down := at[to[j]].Sub(at[from[i]]), at[to[i]].Sub(at[from[j]])
			rising := up.Dot(up) < down.Dot(down)
			if edge := at[from[j]].Sub(at[from[i]]); math.Abs(up.Dot(up)-down.Dot(down)) <= equalDiagonals*edge.Dot(edge) {
				rising = hole == counterClockwise
			}
			l.quad(from[i], from[j], to[i], to[j], rising)
		}
	}
}

// caps closes the first ring and the last, either of which may be nil, and returns the mesh.
func (l *loft) caps(first, last []uint32) (*geom.Mesh, error) {
	if first != nil || last != nil {
		for _, t := range planar.Triangulate(nil, l.corners, l.loops...) {
			if first != nil {
				l.triangle(first[t[0]], first[t[2]], first[t[1]])
			}
			if last != nil {
				l.triangle(last[t[0]], last[t[1]], last[t[2]])
			}
		}
	}
	return &l.mesh, l.mesh.Validate()
}

// flipAll reverses every triangle so far.
func (l *loft) flipAll() {
	for i, t := range l.mesh.Triangles {
		l.mesh.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
	}
}

// rotated returns p rotated by the angle with the given sine and cosine.
func rotated(p geom.Vec2, sin, cos float64) geom.Vec2 {
	return geom.V2(float64(p.X*cos)-float64(p.Y*sin), float64(p.X*sin)+float64(p.Y*cos))
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
